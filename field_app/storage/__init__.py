"""The tablet's database, its copies and its backups."""
