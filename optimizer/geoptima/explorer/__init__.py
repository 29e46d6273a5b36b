"""`geoptima explore`: a local page that optimizes again at each change.

| Module | Job |
| --- | --- |
| `scenario` | The problem that the page started from, with the page's edits |
| `form` | Its inputs as fields, from the schema |
| `answers`, `drawing` | Each study that the page asks for, and its `Page` as the browser takes it |
| `technology_map` | The small sweep about one design that the page draws as a map |
| `workers` | Worker processes, whose work can be cancelled |
| `guards`, `app`, `serving` | Who may ask, what may be asked, and the server |

The server keeps no state: every request carries all of the page's edits.
"""
