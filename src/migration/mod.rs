//! `uca_migration_plan`: the statements that move columns to `ucatext`.
//!
//! Whatever depends on a moving column is dropped, the types are changed, and it is made again from
//! its own definition, [rewritten](rewrite) for the new type. Each kind of object has a query in
//! `sql/` that says how.

mod catalog;
mod cautions;
mod indexes;
mod rewrite;
mod scope;
mod tokens;

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use catalog::{Id, Index, Kind, Named, Names, Object, Places, Statement};
use rewrite::{Ours, Rewriter};
use scope::{Move, Request, Scope};

use crate::pg::rows::{Rows, Value};
use crate::pg::{Call, Code, Datum, Error, Oid, Result, encoding, export};

export!("uca_migration_plan", migration_plan);

/// Of [`Planner::other_objects`]: checks, indexes and foreign keys.
const KINDS_BEFORE_VIEWS: usize = 3;

/// The definitions are written for `pg_catalog` alone. The rest of the path is for the bodies of the
/// functions that checks, indexes and materialized views call.
const SET_PATH: &str = "SELECT pg_catalog.set_config('search_path', pg_catalog.concat_ws(', ', 'pg_catalog', \
                        NULLIF(pg_catalog.current_setting('search_path'), ''), 'pg_temp'), true)";

fn migration_plan(call: &Call) -> Result<Datum> {
    let request = Request {
        table: call.oid(0).map(Oid::to_u32),
        column: (!call.is_null(1)).then(|| encoding::to_string(&call.cstring(1))),
        collation: call.oid(2).map(Oid::to_u32),
    };
    if request.table.is_none() && request.column.is_some() {
        return Err(Error::new(
            Code::ERRCODE_INVALID_PARAMETER_VALUE,
            "column_name needs a table_name",
        ));
    }
    let places = Places::read(call.oid(2))?.remove(0);
    let scope = Scope::find(&request, &places)?;
    if let Some(name) = request.column.as_ref().filter(|_| !scope.is_found) {
        let message = format!("the table has no string column \"{name}\"");
        return Err(Error::new(Code::ERRCODE_UNDEFINED_COLUMN, message));
    }
    let mut rows = Rows::new(call)?;
    for (number, step) in (1..).zip(Planner::new(places, scope)?.steps(&request)?.0) {
        let [statement, note] = [&step.statement, &step.note]
            .map(|text| text.as_deref().map_or(Value::Null, Value::Text));
        rows.push([Value::Int(number), statement, note]);
    }
    Ok(Datum::null())
}

struct Step {
    statement: Option<String>,
    note: Option<String>,
}

#[derive(Default)]
struct Steps(Vec<Step>);

impl Steps {
    fn run(&mut self, statement: impl Into<String>, note: Option<String>) {
        self.0.push(Step {
            statement: Some(statement.into()),
            note,
        });
    }

    fn remark(&mut self, note: String) {
        self.0.push(Step {
            statement: None,
            note: Some(note),
        });
    }
}

fn literal(text: &str) -> String {
    format!("'{}'", text.replace('\'', "''"))
}

struct Planner {
    places: Places,
    scope: Scope,
    indexes: BTreeMap<u32, Index>,
    /// Of the views, rules and policies, which may read any table.
    names: HashMap<Id, Names>,
    /// The moving columns of all tables, by name.
    moving: HashMap<String, Ours>,
}

impl Planner {
    fn new(places: Places, scope: Scope) -> Result<Self> {
        let indexes: Vec<Index> = places.select(include_str!("sql/index_keys.sql"))?;
        let names: Vec<Names> =
            catalog::describe(include_str!("sql/names.sql"), scope.dependents.keys())?;
        let mut moving: HashMap<String, Ours> = HashMap::new();
        for (name, ours) in scope.moves.values().map(ours) {
            let known = moving.entry(name).or_default();
            known.was_citext |= ours.was_citext;
            known.is_nondeterministic |= ours.is_nondeterministic;
            if ours.was_citext {
                known.old_collation = ours.old_collation;
            }
        }
        Ok(Self {
            indexes: indexes
                .into_iter()
                .map(|index| (index.index, index))
                .collect(),
            names: names.into_iter().map(|names| (names.id, names)).collect(),
            moving,
            places,
            scope,
        })
    }

    fn steps(&self, request: &Request) -> Result<Steps> {
        let mut steps = Steps::default();
        let (generated, kinds) = (
            self.objects(include_str!("sql/generated.sql"))?,
            self.other_objects()?,
        );
        let rebuilt: HashSet<u32> = kinds
            .iter()
            .flatten()
            .filter_map(|object| object.index)
            .collect();
        let replaced = self.replaced_indexes(&rebuilt);
        self.remarks(&mut steps, request, &rebuilt, &replaced);
        if self.scope.moves.is_empty() {
            return Ok(steps);
        }

        for note in self.function_cautions()? {
            steps.remark(note);
        }

        self.begin(&mut steps);
        // Collisions and foreign keys are checked against all rows.
        let forced: Vec<Named> = catalog::describe(
            include_str!("sql/forced_security.sql"),
            self.scope.moves.keys(),
        )?;
        for Named { name } in &forced {
            steps.run(
                format!("ALTER TABLE {name} NO FORCE ROW LEVEL SECURITY"),
                None,
            );
        }
        for index in self
            .indexes
            .values()
            .filter(|index| rebuilt.contains(&index.index))
        {
            if let Some(check) = self.collision_check(index) {
                let note = format!(
                    "Fails, and lists the values, if the looser equality breaks {}.",
                    index.name
                );
                steps.run(check, Some(note));
            }
        }
        for object in generated.iter().chain(kinds.iter().flatten()).rev() {
            let note = object.index.and_then(|index| replaced.get(&index)).map(|other| {
                format!("The new collation cannot have this index. {other} serves prefixes in its place.")
            });
            object
                .drop
                .iter()
                .for_each(|drop| steps.run(drop, note.clone()));
        }
        self.change_types(&mut steps, false);
        self.create(&mut steps, &generated, &replaced);
        self.change_types(&mut steps, true);
        let settings = include_str!("sql/column_settings.sql");
        for Statement { statement } in catalog::describe(settings, self.scope.moves.keys())? {
            steps.run(statement, None);
        }
        let (constraints, readers) = kinds.split_at(KINDS_BEFORE_VIEWS);
        for objects in constraints {
            self.create(&mut steps, objects, &replaced);
        }
        for Named { name } in &forced {
            steps.run(format!("ALTER TABLE {name} FORCE ROW LEVEL SECURITY"), None);
        }
        for objects in readers {
            self.create(&mut steps, objects, &replaced);
        }
        // A materialized view is filled once the policies are back, since its owner may be under them.
        for refresh in readers
            .iter()
            .flatten()
            .filter_map(|view| view.last.as_ref())
        {
            let note =
                "It reads under the policies for the view's owner, with this session's settings.";
            steps.run(refresh, Some(note.to_owned()));
        }
        let settings = include_str!("sql/other_settings.sql");
        for Statement { statement } in catalog::describe(settings, self.scope.dependents.keys())? {
            steps.run(statement, None);
        }
        let stored = kinds
            .iter()
            .flatten()
            .filter_map(|view| view.drop.as_ref()?.strip_prefix("DROP MATERIALIZED VIEW "));
        for name in self
            .scope
            .tables()
            .into_iter()
            .map(|(_, name)| name)
            .chain(stored)
        {
            steps.run(format!("ANALYZE {name}"), None);
        }
        steps.run("COMMIT", None);
        Ok(steps)
    }

    /// The objects of one kind that have to be made again, in the order to make them.
    fn objects(&self, query: &str) -> Result<Vec<Object>> {
        let mut objects: Vec<Object> = catalog::describe(query, self.scope.dependents.keys())?;
        objects.sort_by_key(|object| {
            (
                object.rank,
                self.scope.dependents.get(&object.id),
                object.id,
            )
        });
        Ok(objects)
    }

    /// All kinds but generated columns. Each may need those before it.
    fn other_objects(&self) -> Result<[Vec<Object>; 7]> {
        let views = self.objects(include_str!("sql/views.sql"))?;
        let view_oids: HashSet<u32> = views.iter().map(|view| view.table).collect();
        let indexes = self.objects(include_str!("sql/indexes.sql"))?.into_iter();
        let (of_views, of_tables) = indexes.partition(|index| view_oids.contains(&index.table));
        Ok([
            self.objects(include_str!("sql/checks.sql"))?,
            of_tables,
            self.objects(include_str!("sql/foreign_keys.sql"))?,
            views,
            of_views,
            self.objects(include_str!("sql/policies.sql"))?,
            self.objects(include_str!("sql/triggers.sql"))?,
        ])
    }

    /// The indexes that are not made again, each with the name of the one that takes over.
    fn replaced_indexes(&self, rebuilt: &HashSet<u32>) -> HashMap<u32, &str> {
        let mut by_table: HashMap<u32, Vec<&Index>> = HashMap::new();
        for index in self
            .indexes
            .values()
            .filter(|index| rebuilt.contains(&index.index))
        {
            by_table.entry(index.table).or_default().push(index);
        }
        let mut replaced = HashMap::new();
        for siblings in by_table.values() {
            for index in siblings {
                replaced.extend(
                    self.replacement(index, siblings)
                        .map(|other| (index.index, &other.name[..])),
                );
            }
        }
        replaced
    }

    /// The rows without a statement: what stays as it is, and why.
    fn remarks(
        &self,
        steps: &mut Steps,
        request: &Request,
        rebuilt: &HashSet<u32>,
        replaced: &HashMap<u32, &str>,
    ) {
        for (column, reason) in &self.scope.stuck {
            steps.remark(format!(
                "Column {} cannot be moved: {reason}.",
                column.full_name()
            ));
        }
        let is_asked = |index: &&Index| {
            rebuilt.contains(&index.index)
                || request.column.is_none()
                    && request.table.is_none_or(|table| table == index.table)
        };
        for index in self
            .indexes
            .values()
            .filter(is_asked)
            .filter(|index| !replaced.contains_key(&index.index))
        {
            self.remaining_risk(index)
                .into_iter()
                .for_each(|note| steps.remark(note));
        }
    }

    fn begin(&self, steps: &mut Steps) {
        let order = "The order becomes CLDR's for each collation's locale. That is not glibc's, above all for spaces and \
                     punctuation. If any step fails, nothing changes.";
        steps.run("BEGIN", Some(order.to_owned()));
        let path = "The statements use this session's search_path. It should have only schemas that you trust.";
        steps.run(SET_PATH, Some(path.to_owned()));
        for setting in [
            "standard_conforming_strings = on",
            "default_tablespace = ''",
        ] {
            steps.run(format!("SET LOCAL {setting}"), None);
        }
        let locks = "Reads and writes wait until COMMIT. What is dropped and made again takes an ACCESS EXCLUSIVE lock \
                     too: views, and the other ends of foreign keys.";
        let tables: Vec<&str> = self
            .scope
            .tables()
            .into_iter()
            .map(|(_, name)| name)
            .collect();
        steps.run(
            format!("LOCK TABLE {} IN ACCESS EXCLUSIVE MODE", tables.join(", ")),
            Some(locks.to_owned()),
        );
    }

    fn new_type(&self, each: &Move) -> String {
        let length = each
            .column
            .length
            .map_or_else(String::new, |length| format!("({length})"));
        format!(
            "{}.ucatext{length} COLLATE {}",
            self.places.home, self.places.collations[&each.collation]
        )
    }

    /// One statement for each table: for its columns that were added again, or for the others.
    fn change_types(&self, steps: &mut Steps, of_added: bool) {
        for (table, name) in self.scope.tables() {
            let actions: Vec<String> = (self.scope.moves_of(table))
                .filter(|each| {
                    !each.column.is_inherited
                        && self.scope.dependents.contains_key(&each.column.id()) == of_added
                })
                .map(|each| {
                    let column = &each.column.quoted;
                    let using = if each.column.kind == Some(Kind::Citext) {
                        format!(" USING {column}::text")
                    } else {
                        String::new()
                    };
                    format!("ALTER COLUMN {column} TYPE {}{using}", self.new_type(each))
                })
                .collect();
            if !actions.is_empty() {
                steps.run(
                    format!("ALTER TABLE {name} {}", actions.join(", ")),
                    Some("The table is not rewritten.".to_owned()),
                );
            }
        }
    }

    fn create(&self, steps: &mut Steps, objects: &[Object], replaced: &HashMap<u32, &str>) {
        let kept = || {
            objects.iter().filter(|object| {
                object
                    .index
                    .is_none_or(|index| !replaced.contains_key(&index))
            })
        };
        for object in kept() {
            let change = object
                .index
                .and_then(|index| self.change_note(self.indexes.get(&index)?));
            let Some(create) = &object.create else {
                continue;
            };
            let mut rewriter = self.rewriter(object);
            let statement = rewriter.rewrite(create);
            let mut notes = Vec::from_iter(object.note.clone());
            notes.extend(change.map(str::to_owned));
            notes.extend(self.cautions(object, &rewriter, &statement));
            steps.run(statement, (!notes.is_empty()).then(|| notes.join(" ")));
        }
        kept()
            .flat_map(|object| object.afterwards.iter().flatten())
            .for_each(|statement| steps.run(statement, None));
    }

    fn rewriter_of_table(&self, table: u32) -> Rewriter<'_> {
        Rewriter {
            columns: self.scope.moves_of(table).map(ours).collect(),
            home: &self.places.home,
            citext: self.places.citext.as_deref(),
            old_collations: None,
            aliases_of_others: None,
        }
    }

    /// A view may get a moving column under any name, so all of its strings count. For a `text` or
    /// `varchar` that stays, the parser just puts the casts back.
    fn rewriter(&self, object: &Object) -> Rewriter<'_> {
        let mut rewriter = self.rewriter_of_table(object.table);
        // An index has to match the application's expressions, which take the new collation.
        rewriter.old_collations = object.index.is_none().then_some(&self.places.collations);
        if let Some(names) = self.names.get(&object.id) {
            rewriter.aliases_of_others = names.casts_other_types.then(BTreeSet::new);
            let strings = names
                .are_strings
                .iter()
                .filter(|(_, is_string)| **is_string);
            rewriter.columns = strings
                .filter_map(|(name, _)| {
                    let (moving, was_citext) = (
                        self.moving.get(name).copied().unwrap_or_default(),
                        names.citexts.contains(name),
                    );
                    (!was_citext || moving.was_citext).then(|| {
                        (
                            name.clone(),
                            Ours {
                                was_citext,
                                ..moving
                            },
                        )
                    })
                })
                .collect();
        }
        rewriter
    }
}

fn ours(each: &Move) -> (String, Ours) {
    let ours = Ours {
        was_citext: each.column.kind == Some(Kind::Citext),
        is_nondeterministic: each.is_nondeterministic,
        old_collation: each.column.collation,
    };
    (each.column.quoted.clone(), ours)
}
