"""The declared tables as SQLAlchemy tables."""

from typing import Any

import sqlalchemy as sa

from data_schema.tables import TABLES, Kind

_TYPES: dict[Kind, sa.types.TypeEngine[Any]] = {
    "integer": sa.Integer(),
    "count": sa.BigInteger(),
    "sign": sa.SmallInteger(),
    "text": sa.String(),
    "code": sa.String(),
    "form": sa.String(),
    "integers": sa.ARRAY(sa.Integer()),
    "forms": sa.ARRAY(sa.String()),
    "nested": sa.ARRAY(sa.Integer(), dimensions=2),
}

METADATA = sa.MetaData()
for _table in TABLES.values():
    sa.Table(
        _table.name,
        METADATA,
        *(sa.Column(c.name, _TYPES[c.kind], comment=c.description) for c in _table.columns),
        comment=_table.description,
    )
