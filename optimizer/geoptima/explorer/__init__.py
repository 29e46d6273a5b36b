"""`geoptima explore`: a local page that optimizes again at each change.

| Module | Job |
| --- | --- |
| `scenario` | The problem that the page started from, with the page's edits |
| `form`, `readings`, `search_words` | Its inputs as fields, how each was read, and the words that find it |
| `field_text`, `quantities` | Reading a field's text, and finding the quantities in it |
| `project`, `project_kind`, `currency` | "Your project", and the switches that rewrite other inputs |
| `page_state` | The layers of edits that the browser keeps |
| `answers`, `drawing` | Each study that the page asks for, and its `Page` as the browser takes it |
| `technology_map` | The small sweep about one design that the page draws as a map |
| `front_marker`, `pin_table` | The recommended design on the front, and the pins as a CSV file |
| `workers` | Worker processes, whose work can be cancelled |
| `guards`, `app`, `serving` | Who may ask, what may be asked, and the server |

The server keeps no state: every request carries all of the page's edits.
"""
