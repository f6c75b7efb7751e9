"""Material to teach with: samples and generators."""
