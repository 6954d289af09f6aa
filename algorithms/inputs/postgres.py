"""Talking to PostgreSQL, through QGIS's own connections and so with its stored credentials."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsDataSourceUri, QgsException, QgsProviderConnectionException, QgsProviderRegistry

from ...core.errors import InputError


def execute(uri: QgsDataSourceUri, *statements: str) -> list[list[Any]]:
    """The last statement's rows. The statements take effect together or not at all."""
    try:
        connection = QgsProviderRegistry.instance().providerMetadata("postgres").createConnection(uri.uri(False), {})
        return connection.executeSql("; ".join(statements))
    except (QgsProviderConnectionException, QgsException) as error:  # QGIS 3.22 raises the second
        text = str(error)
    # QGIS's message starts with the SQL, or else with the connection string and its password.
    reason = text[text.index("ERROR:") :] if "ERROR:" in text else text.replace(uri.uri(False), uri.database())
    raise InputError(
        "PostgreSQL refused the table “{table}” ({reason}). Check the connection and your rights, or choose another "
        "table.",
        table=uri.table(),
        reason=" ".join((reason.replace(uri.password(), "…") if uri.password() else reason).split()),
    )


def table_identity(uri: QgsDataSourceUri) -> tuple[str, ...]:
    """The same for every way of writing the address of one table, whether or not that exists."""
    known = f"to_regclass({literal(qualified(uri.schema(), uri.table()))})::oid::text"
    planned = f"{literal(uri.schema()) if uri.schema() else 'current_schema()'} || '.' || {literal(uri.table())}"
    server = "extract(epoch FROM pg_postmaster_start_time())::text, current_database()::text"
    return tuple(execute(uri, f"SELECT {server}, coalesce({known}, {planned})")[0])


def qualified(*names: str) -> str:
    """An SQL identifier, from the parts that are not empty."""
    return ".".join('"' + name.replace('"', '""') + '"' for name in names if name)


def literal(text: str) -> str:
    return "E'" + text.replace("\\", "\\\\").replace("'", "''") + "'"
