"""People's files -> clean Polars frames, with an account of every row.

One pipeline, whatever the format:

    io, formats    a path -> tables of text
    values         what a cell means
    recognise      a table's header, a profile of each column, and the choice of its kind
    kinds          what each kind of table needs, and the `Reading` that it gives
    edges, posts, counts, rates    a reading -> ties, responses, posts' counts or a rate card
    inputs         which of these each path given is
"""
