//! The event triggers that keep the extension movable, and look over new indexes.

use crate::collation;
use crate::pg::event::{self, Event};
use crate::pg::index::{Index, Key};
use crate::pg::{Call, Code, Datum, Error, Oid, Result, catalog, export, extension, lookup};
use crate::planner::twins;

export!("uca_relocate", relocate);
export!("uca_watch_indexes", watch_indexes);
export!("uca_check_indexes", check_indexes);

/// Carries out `ALTER EXTENSION pg_uca SET SCHEMA`, which then finds nothing left to do.
fn relocate(call: &Call) -> Result<Datum> {
    if let Some((name, schema)) = Event::of(call)?.extension_move()
        && name == c"pg_uca"
    {
        if schema == c"pg_catalog" {
            return Err(Error::new(
                Code::ERRCODE_FEATURE_NOT_SUPPORTED,
                "cannot move extension \"pg_uca\" to schema pg_catalog",
            )
            .detail("A dump of the database could not be restored.")
            .hint("The operators of ucatext are found from any schema, on any search_path."));
        }
        extension::move_to_schema(name, schema)?;
    }
    Ok(Datum::null())
}

fn watch_indexes(call: &Call) -> Result<Datum> {
    Event::of(call)?;
    event::watch_relations();
    Ok(Datum::null())
}

fn check_indexes(call: &Call) -> Result<Datum> {
    Event::of(call)?;
    for index in event::take_new_relations()
        .into_iter()
        .filter_map(Index::find)
    {
        // The warning about a partitioned index stands for all of its parts.
        if !index.is_partition() {
            for key in index.collatable_keys() {
                if follows_core(&key) && collation::is_ours_alone(key.collation)? {
                    misleading(&index, &key, lookup::ucatext_beside(call.function())).warn();
                }
            }
        }
        twins::replace_in_index(&index);
    }
    Ok(Datum::null())
}

/// Whether core's idea of the key's collation decides where a row goes.
fn follows_core(key: &Key) -> bool {
    if key.is_hashed {
        lookup::has_core_operator(key.family, c"=") && !catalog::is_deterministic(key.collation)
    } else {
        lookup::has_core_operator(key.family, c"<")
    }
}

fn misleading(index: &Index, key: &Key, ucatext: Option<Oid>) -> Error {
    let (name, definition) = (index.name(), index.key_definition(key));
    let collation = catalog::collation_name(key.collation);
    let by_class = "or use a B-tree or hash index with the operator class uca_ops";
    let cure = match key.column_type {
        None => {
            format!("Cast the expression to ucatext, as in (({definition})::ucatext), {by_class}.")
        }
        own if own == ucatext => {
            "Use a B-tree or hash index with the default operator class.".to_owned()
        }
        Some(own) if lookup::is_array(own) => {
            format!("Give column {definition} the type ucatext[].")
        }
        Some(_) => format!("Give column {definition} the type ucatext, {by_class}."),
    };
    Error::new(
        Code::ERRCODE_WARNING,
        format!("index \"{name}\" is ordered by PostgreSQL, not by pg_uca"),
    )
    .detail(format!(
        "Its key {definition} has one of PostgreSQL's operator classes, which do not follow the \
         spec and rules of collation {collation}."
    ))
    .hint(cure)
}
