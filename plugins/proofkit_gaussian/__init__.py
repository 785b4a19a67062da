"""The Gaussian integrality gap of the MaxAgree SDP, and the hardness that follows from it."""

from proofkit import Plugin

plugin = Plugin("gaussian")
