from proofkit.cli import main

main()
