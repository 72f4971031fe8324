"""Alembic runs this, inside the transaction of the connection that `migrate.upgrade` hands it."""

from alembic import context

context.configure(connection=context.config.attributes["connection"], transactional_ddl=True)
context.run_migrations()
