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
mod steps;
mod tokens;

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use catalog::{Id, Index, Kind, Names, Object, Places};
use rewrite::{Ours, Rewriter};
use scope::{Move, Request, Scope};

use crate::pg::rows::{Rows, Value};
use crate::pg::{Call, Code, Datum, Error, Oid, Result, encoding, export};

export!("uca_migration_plan", migration_plan);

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
