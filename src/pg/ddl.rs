//! Running and watching the commands that make a collation.

use std::ffi::{CStr, c_char, c_int};
use std::ptr;

use pgrx::PgTryBuilder;
use pgrx::pg_sys::{self, ffi::pg_guard_ffi_boundary};

use super::{Call, Code, Error, Oid, Result, Text, compat, datum, encoding};

unsafe extern "C-unwind" {
    fn get_collation_actual_version(provider: c_char, locale: *const c_char) -> *mut c_char;
}

/// The name of a collation to be made, quoted and with its schema, in the server's encoding.
pub struct NewName(Vec<u8>);

impl NewName {
    /// Reads a name as `regclass` does. One without a schema goes where `CREATE` would put it.
    pub fn parse(name: &Text) -> Self {
        let mut bare = ptr::null_mut();
        // SAFETY: each function gets what the one before made, or an error is raised.
        unsafe {
            let parts =
                pg_sys::textToQualifiedNameList(datum::varlena(name.stored()).cast_mut_ptr());
            let schema = pg_sys::QualifiedNameGetCreationNamespace(parts, &raw mut bare);
            let quoted =
                pg_sys::quote_qualified_identifier(pg_sys::get_namespace_name(schema), bare);
            Self(CStr::from_ptr(quoted).to_bytes().to_vec())
        }
    }

    /// Makes the collation and its comment, with the caller's rights. The options are pairs of a
    /// keyword and a value.
    pub fn create(&self, options: &[(&str, &str)], comment: &str) -> Oid {
        let options: Vec<Vec<u8>> = options
            .iter()
            .map(|(keyword, value)| [keyword.as_bytes(), b" = ", &literal(value)].concat())
            .collect();
        let options = options.join(&b", "[..]);
        execute(&[b"CREATE COLLATION ", &self.0[..], b" (", &options, b")"].concat());
        execute(
            &[
                b"COMMENT ON COLLATION ",
                &self.0[..],
                b" IS ",
                &literal(comment),
            ]
            .concat(),
        );
        // SAFETY: the name is a text, and its parts a list of strings.
        unsafe {
            let parts = pg_sys::textToQualifiedNameList(datum::varlena(&self.0).cast_mut_ptr());
            pg_sys::get_collation_oid(parts, false)
        }
    }
}

fn literal(value: &str) -> Vec<u8> {
    let value = datum::cstring(&encoding::from_utf8(value));
    // SAFETY: a C string in, a C string out.
    unsafe { CStr::from_ptr(pg_sys::quote_literal_cstr(value)) }
        .to_bytes()
        .to_vec()
}

/// Runs a command without core's remarks on an ICU locale, which the user did not write.
fn execute(command: &[u8]) {
    let set = |name: &CStr, value: &CStr| {
        // SAFETY: both are C strings, and the nesting level below undoes the change.
        unsafe {
            pg_sys::set_config_option(
                name.as_ptr(),
                value.as_ptr(),
                pg_sys::GucContext::PGC_USERSET,
                pg_sys::GucSource::PGC_S_SESSION,
                pg_sys::GucAction::GUC_ACTION_SAVE,
                true,
                0,
                false,
            );
        }
    };
    // SAFETY: the calls are paired; after an error, the transaction's abort closes both.
    unsafe {
        let level = pg_sys::NewGUCNestLevel();
        set(c"client_min_messages", c"warning");
        if compat::VALIDATES_ICU_LOCALES {
            set(c"icu_validation_level", c"disabled");
        }
        pg_sys::SPI_connect();
        let status = pg_sys::SPI_execute(datum::cstring(command), false, 0);
        assert_eq!(status, pg_sys::SPI_OK_UTILITY as c_int);
        pg_sys::SPI_finish();
        pg_sys::AtEOXact_GUC(true, level);
    }
}

/// Whether this server, in this database, can make an ICU collation of a locale.
///
/// It asks the running server, since one library serves builds with and without ICU.
pub fn icu_accepts(locale: &str) -> bool {
    // SAFETY: a look-up in a constant table.
    let has_encoding = unsafe { pg_sys::is_encoding_supported_by_icu(encoding::server()) };
    if !has_encoding || !compat::fits_catalog(locale) {
        return false;
    }
    let locale = datum::cstring(locale.as_bytes()).cast_const();
    // SAFETY: the subtransaction cleans up after a caught error, and is always closed. Without
    // ICU the version is null; with it, a refused locale raises one of the two errors.
    unsafe {
        let (context, owner) = (pg_sys::CurrentMemoryContext, pg_sys::CurrentResourceOwner);
        pg_sys::BeginInternalSubTransaction(ptr::null());
        PgTryBuilder::new(move || {
            !pg_guard_ffi_boundary(|| get_collation_actual_version(b'i' as c_char, locale))
                .is_null()
        })
        .catch_when(Code::ERRCODE_INTERNAL_ERROR, |_| false)
        .catch_when(Code::ERRCODE_INVALID_PARAMETER_VALUE, |_| false)
        .finally(move || {
            pg_sys::RollbackAndReleaseCurrentSubTransaction();
            pg_sys::CurrentMemoryContext = context;
            pg_sys::CurrentResourceOwner = owner;
        })
        .execute()
    }
}

/// A `COMMENT ON COLLATION` that is about to run.
pub struct CollationComment {
    /// The collation, locked as the command will lock it.
    pub collation: Oid,
    pub comment: Option<String>,
}

/// The command that fired an event trigger, if it comments on a collation of the user's.
pub fn pending_comment(call: &Call) -> Result<Option<CollationComment>> {
    let event = call.info().context;
    // SAFETY: each node's tag is checked before it is read.
    unsafe {
        if !pgrx::is_a(event, pg_sys::NodeTag::T_EventTriggerData) {
            return Err(Error::new(
                Code::ERRCODE_E_R_I_E_EVENT_TRIGGER_PROTOCOL_VIOLATED,
                "function was not called by an event trigger",
            ));
        }
        let command = (*event.cast::<pg_sys::EventTriggerData>()).parsetree;
        if !pgrx::is_a(command, pg_sys::NodeTag::T_CommentStmt) {
            return Ok(None);
        }
        let command = &*command.cast::<pg_sys::CommentStmt>();
        if command.objtype != pg_sys::ObjectType::OBJECT_COLLATION {
            return Ok(None);
        }
        let mut table = ptr::null_mut();
        let lock = pg_sys::ShareUpdateExclusiveLock as c_int;
        let (kind, name) = (command.objtype, command.object);
        let address = pg_sys::get_object_address(kind, name, &raw mut table, lock, false);
        pg_sys::check_object_ownership(pg_sys::GetUserId(), kind, address, name, table);
        let comment = (!command.comment.is_null())
            .then(|| encoding::to_string(CStr::from_ptr(command.comment).to_bytes()));
        Ok(Some(CollationComment {
            collation: address.objectId,
            comment,
        }))
    }
}
