"""Format 2 adds hosts and `run_by` to a segment's content, so no table changes."""

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    """Change nothing but the revision, which makes older programs refuse the database."""
