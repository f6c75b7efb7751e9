"""What a link shows: each page's options, and the picture that they give. No Streamlit."""
