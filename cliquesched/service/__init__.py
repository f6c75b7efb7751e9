"""What a server shares among its users: caches, queues, tasks, processes and kept files. No Streamlit."""
