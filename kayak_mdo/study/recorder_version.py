"""The version of kayak_mdo in a recorder file. OpenMDAO's reader passes over its table."""

import sqlite3

from kayak_mdo import __version__
from kayak_mdo.core.files import VERSION_KEY


def record_version(database: sqlite3.Connection) -> None:
    with database:
        database.execute(f"CREATE TABLE {VERSION_KEY} (version TEXT)")
        database.execute(f"INSERT INTO {VERSION_KEY} VALUES (?)", (__version__,))
