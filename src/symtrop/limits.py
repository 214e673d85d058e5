"""The stated limits, each in one place. ``docs/limits.md`` explains them to users."""

from symtrop.errors import LimitError

FILE_BYTES = 20_000_000
SIZE = 300
TABLE_CELLS = 300_000
CELL_CHARACTERS = 10_000
TABLES = 1_000
WORKBOOK_BYTES = 100_000_000
WORKBOOK_ELEMENTS = 700_000
WORKBOOK_AREA = 2_500_000
NESTING = 100
NUMERAL_DIGITS = 4_000
CONSTANT_BITS = 2_000_000
EXPONENT_BITS = 64
SYMBOLIC_POWER = 1_000
SUM_RANGE = 10_000
STEPS = 100_000
TERMS = 200_000
MATRIX_TERMS = 1_000_000
PRODUCTS = 3_000_000
MINIMAL_TERMS = 20_000
CASES = 256
CLAIM_SECONDS = 60.0
PROOF_DEPTH = 150
CERTIFICATE_BYTES = 50_000_000
CERTIFICATE_NODES = 2_000_000
SMT_DEGREE = 200
PAPER_TERMS = 10_000
PAPER_SIZE = 20
SOLUTION_SIZE = 10
PERMANENT_PRODUCTS = 500_000
CHARPOLY_SIZE = 150
EIGEN_CASES = 100
EIGEN_CYCLES = 200
EIGEN_PATHS = 500_000
ROOTS = 10_000
ROOT_TERMS = 3_000


def require(amount: int, limit: int, what: str) -> None:
    """Raise ``LimitError`` when ``amount`` passes ``limit``; ``what`` names the quantity."""
    if amount > limit:
        raise LimitError(f"{what} passes the limit of {limit:,}")
