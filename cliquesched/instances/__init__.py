"""This package is where instances come from: samples, templates and seeded generators."""
