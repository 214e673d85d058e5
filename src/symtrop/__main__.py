"""``python -m symtrop``."""

import sys

from symtrop.cli import main

if __name__ == "__main__":
    sys.exit(main())
