"""How much a file may ask of us. Each limit is far above real use, and in docs/file-formats.md."""

MIB = 2**20

PACKING_RATIO = 200  # unpacked bytes for each packed byte...
UNPACKED_FREELY = 64 * MIB  # ...once this much has come out
PACKING_DEPTH = 3
ARCHIVE_MEMBERS = 1_000
DOCUMENT_BYTES = 1024 * MIB  # whatever is held whole, which is all but delimited text
LINE_BYTES = MIB
COLUMNS = 16_384
CELLS = 50_000_000  # held at once, the blank ones too
ROWS = 2**31 - 1
NESTING = 64
DECLARED_USERS = 5_000_000  # by a count at the top of a file, without being listed
