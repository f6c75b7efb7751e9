"""This package holds what a server shares among its users. It does not import Streamlit.

| module            | purpose                                                        |
| ----------------- | -------------------------------------------------------------- |
| `cache`, `memory` | Results that all users share, bounded by the memory they hold  |
| `tasks`, `queues` | Work that runs beside the pages, and waits for a free core     |
| `processes`       | Starting a child process, and exchanging messages with it      |
| `child_process`   | Heavy work in such a process, with progress and cancellation   |
| `capped`          | Reading a user's file in such a process, under limits          |
| `uploads`         | The result of reading an instance's file there                 |
| `kept_files`      | Work that is too large for an address, on the server's disk    |
| `linked_instance` | The instance that an address names                             |
| `history`         | Undo and redo                                                  |
"""
