"""A PostgreSQL server on loopback, with its default settings, that may be crashed."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

import psycopg

from tests.processes import free_port


class Cluster:
    def __enter__(self):
        self.port, self._folder = free_port(), Path(tempfile.mkdtemp())
        # PostgreSQL refuses to run as root.
        self._user = "postgres" if os.geteuid() == 0 else None
        if self._user:
            shutil.chown(self._folder, self._user)
        self._run("initdb", "--username=postgres", "--auth=trust", "--encoding=UTF8")
        self._start()
        return self

    def __exit__(self, *_):
        self._run("pg_ctl", "stop", "--mode=immediate")
        shutil.rmtree(self._folder)

    def crash_and_restart(self):
        self._run("pg_ctl", "stop", "--mode=immediate")
        self._start()

    def address(self, database):
        return f"postgres://postgres@127.0.0.1:{self.port}/{database}"

    def administer(self, *statements):
        with psycopg.connect(self.address("postgres"), autocommit=True) as connection:
            for statement in statements:
                connection.execute(statement)

    def _start(self):
        options = f"-p {self.port} -k {self._folder} -c listen_addresses=127.0.0.1"
        self._run("pg_ctl", "start", f"--log={self._folder / 'log'}", f"--options={options}")

    def _run(self, name, *arguments):
        program = shutil.which(name) or max(Path("/usr/lib/postgresql").glob(f"*/bin/{name}"))
        command = [program, f"--pgdata={self._folder}", *arguments]
        subprocess.run(command, user=self._user, cwd="/", check=True, stdout=subprocess.DEVNULL)
