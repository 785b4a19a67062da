"""Proofs for readers: a self-contained page, or a graph and a table for a paper."""

from proofkit.render.documents import FORMATS, Document, Folder, render, render_folder

__all__ = ["FORMATS", "Document", "Folder", "render", "render_folder"]
