"""The commands, by family. `queries.cli.program.COMMANDS` says where each is."""
