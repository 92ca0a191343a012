"""Django's own makemigrations and migrate, in a project as a user has one."""

import os
import re
import subprocess
import sys

import pytest
from conftest import ROOT, SOURCE, connect, create_database

SETTINGS = """
import sys
if {hide_psycopg}:
    sys.modules["psycopg"] = None  # Django then takes psycopg2
INSTALLED_APPS = ["shop"]
DATABASES = {{"default": {{"ENGINE": "django.db.backends.postgresql", "NAME": "{database}"}}}}
DEFAULT_AUTO_FIELD = "django.db.models.AutoField"
"""
MODELS = """
from django.db import models
from django.db.models import Q
from django.db.models.functions import Lower
{imports}

class Person(models.Model):
    name = {prefix}CharField(max_length=40, unique=True, {collation})
    email = {prefix}EmailField(db_index=True, default="", {collation})
    note = {prefix}TextField(db_default="none", {collation})

    class Meta:
        indexes = [
            models.Index(fields=["id"], condition=Q(name__istartswith="mu"), name="partial"),
            models.Index(Lower("name"), name="lowered"),
            {indexes}
        ]
        constraints = [
            models.CheckConstraint(condition=~Q(name__contains="root"), name="no_root"),
            models.UniqueConstraint(fields=["email"], condition=~Q(email=""), name="one_email"),
        ]

class Tag(models.Model):
    label = {prefix}CharField(max_length=9, primary_key=True, {collation})
    people = models.ManyToManyField(Person)

class Order(models.Model):
    person = models.ForeignKey(Person, models.CASCADE, to_field="name")
    tag = models.OneToOneField(Tag, models.CASCADE)
"""
BEFORE = MODELS.format(imports="", prefix="models.", collation="", indexes="")
AFTER = MODELS.format(
    imports="from pg_uca.django import *",
    prefix="Uca",
    collation="db_collation='loose'",
    indexes="UcaGinIndex(fields=['name']), models.Index(SortKey('note', 'sv').desc(), name='sv'),",
)
SETUP = """
from django.db import migrations
from pg_uca.django import CreateUcaCollation, UcaExtension

class Migration(migrations.Migration):
    dependencies = [("shop", "0001_initial")]
    operations = [UcaExtension(), CreateUcaCollation("loose", "und-u-ks-level1", False)]
"""
FILL = """
person = Person.objects.create(name="Müller", email="m@example.org")
tag = Tag.objects.create(label="Größe")
tag.people.add(person)
Order.objects.create(person=person, tag=tag)
"""
QUERY = """
from django.contrib.postgres.aggregates import ArrayAgg
orders = Order.objects.filter(person="MULLER", tag="GROSSE", tag__people__email__contains="EXAMPLE")
print(orders.aggregate(names=ArrayAgg("person__name"))["names"])
"""
SCHEMA = """
SELECT concat_ws(' ', attrelid::regclass, attname, format_type(atttypid, atttypmod),
                 attcollation::regcollation)
FROM pg_attribute JOIN pg_class c ON c.oid = attrelid WHERE relname ~ '^shop_' AND relkind = 'r'
UNION ALL SELECT indexdef FROM pg_indexes WHERE tablename ~ '^shop_'
UNION ALL SELECT pg_get_constraintdef(oid) FROM pg_constraint
          WHERE conrelid::regclass::text ~ '^shop_'
UNION ALL SELECT extname FROM pg_extension
UNION ALL SELECT collname FROM pg_collation WHERE oid >= 16384
ORDER BY 1
"""


class Project:
    def __init__(self, path, hide_psycopg=False):
        self.path = path
        self.database = create_database()
        settings = SETTINGS.format(database=self.database, hide_psycopg=hide_psycopg)
        (path / "settings.py").write_text(settings)
        (path / "shop/migrations").mkdir(parents=True)
        self.write("migrations/__init__.py", "")

    def write(self, name, text):
        (self.path / "shop" / name).write_text(text)

    def manage(self, *arguments, fails=False):
        done = subprocess.run(
            [sys.executable, "-B", "-m", "django", *arguments, "--settings=settings"],
            cwd=self.path,
            env=os.environ | {"PYTHONPATH": str(SOURCE)},
            capture_output=True,
            encoding="utf-8",
            check=False,
        )
        assert (done.returncode != 0) == fails, done.stdout + done.stderr
        return done.stderr if fails else done.stdout.strip()

    def shell(self, code):
        return self.manage("shell", "-v0", "-c", f"from shop.models import *\n{code}")

    def column(self, query):
        with connect(self.database) as connection:
            return [value for (value,) in connection.execute(query)]

    def start(self, models):
        self.write("models.py", models)
        self.manage("makemigrations", "shop")
        self.manage("migrate")

    def change(self, models):
        self.write("migrations/0002_uca.py", SETUP)
        self.write("models.py", models)
        self.manage("makemigrations", "--name=move")


@pytest.mark.parametrize("hide_psycopg", [False, True], ids=["psycopg", "psycopg2"])
def test_forwards_and_back(icu, tmp_path, hide_psycopg):
    project = Project(tmp_path, hide_psycopg)
    project.start(BEFORE)
    project.shell(FILL)
    before = project.column(SCHEMA)

    project.change(AFTER)
    written = (tmp_path / "shop/migrations/0003_move.py").read_text()
    assert set(re.findall(r"pg_uca[\w.]*", written)) == {
        f"pg_uca.django{name}"
        for name in (
            "",
            ".UcaCharField",
            ".UcaEmailField",
            ".UcaTextField",
            ".UcaGinIndex",
            ".SortKey",
        )
    }
    project.manage("migrate")
    project.manage("makemigrations", "--check")
    after = project.column(SCHEMA)
    assert "shop_order person_id ucatext(40) loose" in after
    assert not any("character varying" in line for line in after)
    assert sum("FOREIGN KEY" in line for line in after) == 4
    assert project.column("SELECT * FROM uca_fallbacks()") == []
    assert project.shell(QUERY) == "['Müller']"

    # The models no longer import pg_uca, so a migration file is the first to.
    project.write("models.py", BEFORE)
    project.manage("migrate", "shop", "0001")
    assert project.column(SCHEMA) == before
    assert project.column("SELECT person_id || tag_id FROM shop_order") == ["MüllerGröße"]
    project.manage("migrate")
    assert project.column(SCHEMA) == after


def test_after_renames(icu, tmp_path):
    def renamed(models):
        table = "class Order(models.Model):\n    class Meta:\n        db_table = 'shop_sale'\n"
        return models.replace("class Order(models.Model):\n", table).replace(
            "primary_key=True,", "primary_key=True, db_column='title',"
        )

    project = Project(tmp_path)
    project.start(BEFORE)
    project.start(renamed(BEFORE))
    setup = SETUP.replace("0001_initial", next(tmp_path.glob("shop/migrations/0002*")).stem)
    project.write("migrations/0003_uca.py", setup)
    project.start(renamed(AFTER))
    after = project.column(SCHEMA)
    assert "shop_tag title ucatext(9) loose" in after
    assert not any("pattern_ops" in line for line in after)


def test_table_made_and_changed_in_one_migration(icu, tmp_path):
    project = Project(tmp_path)
    project.start(BEFORE)
    project.change(AFTER)
    project.manage("migrate")
    stepwise = project.column(SCHEMA)
    project.manage("migrate", "shop", "zero")
    project.manage("squashmigrations", "shop", "0003", "--no-optimize", "--no-input")
    project.manage("migrate")
    # Django makes a foreign key twice if its target changes in the migration that adds it.
    assert set(project.column(SCHEMA)) == set(stepwise)


@pytest.mark.parametrize(
    "values, error", [(["Müller", "MULLER"], "is duplicated"), (["Mulligan"], "too long")]
)
def test_failed_migration_loses_nothing(icu, tmp_path, values, error):
    model = "from django.db import models\nclass Person(models.Model):\n    name = {}\n"
    project = Project(tmp_path)
    project.start(model.format("models.TextField(unique=True)"))
    project.shell(f"for name in {values}: Person.objects.create(name=name)")
    field = "UcaCharField(max_length=6, unique=True, db_collation='loose')"
    project.change("from pg_uca.django import UcaCharField\n" + model.format(field))
    assert error in project.manage("migrate", fails=True)
    assert project.column("SELECT name FROM shop_person ORDER BY id") == values


def test_connection_is_prepared_early_and_once(icu, tmp_path):
    project = Project(tmp_path)
    project.start(BEFORE)
    project.change(AFTER)
    project.manage("migrate")
    code = """
from unittest.mock import patch
from django.db import connection
from django.db.backends.signals import connection_created
from pg_uca import psycopg
from pg_uca.django.schema import UcaSchemaEditor

print(connection.connection, isinstance(connection.schema_editor(), UcaSchemaEditor))
with patch.object(psycopg, "register", wraps=psycopg.register) as register:
    connection.ensure_connection()
    connection_created.send(type(connection), connection=connection)  # as a pool does
print(register.call_count)
"""
    assert project.shell(code).split() == ["None", "True", "1"]


def python_blocks(page):
    return re.findall(r"```python\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)


def test_readme_of_the_package(icu, tmp_path):
    migration, models, sqlalchemy = python_blocks(ROOT / "clients/python/README.md")
    project = Project(tmp_path)
    project.write("migrations/0001_uca.py", migration)
    project.start(models)
    code = f"""{sqlalchemy}
Customer.objects.create(name="Müller")
with sa.create_engine("postgresql+psycopg:///{project.database}").begin() as connection:
    metadata.create_all(connection)
    connection.execute(sa.text("INSERT INTO customers SELECT name FROM shop_customer"))
    print(connection.scalar(search))
"""
    assert project.shell(code) == "Müller"


def test_readme(icu, tmp_path):
    (example,) = python_blocks(ROOT / "README.md")
    assert len([line for line in example.splitlines() if line]) <= 10
    start, model, query = example.split("\n\n\n")
    imports, operations = start.split("\n\n")
    project = Project(tmp_path)
    header = "from django.db import migrations\nclass Migration(migrations.Migration):"
    project.write("migrations/0001_uca.py", f"{imports}\n{header}\n    {operations}\n")
    project.start(f"{imports}\n{model}\n")
    found = project.shell(f"Customer.objects.create(name='Müller')\nprint(({query}).get().name)")
    assert found == "Müller"
