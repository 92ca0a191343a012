//! Moving an extension that has members in `pg_catalog`.

use std::ffi::{CStr, c_char};
use std::ptr;

use pgrx::pg_sys::{self, DependencyType, ObjectAddress};

use super::{Oid, Result, spi};

/// Moves an extension to a schema, with the caller's rights, and leaves its functions and
/// operators in `pg_catalog` where they are. Core refuses members in two schemas, so for the
/// length of the move they are no members.
pub fn move_to_schema(name: &CStr, schema: &CStr) -> Result<()> {
    let membership = DependencyType::DEPENDENCY_EXTENSION;
    // SAFETY: plain catalog changes, which an error rolls back.
    unsafe {
        let extension = ObjectAddress {
            classId: pg_sys::ExtensionRelationId,
            objectId: pg_sys::get_extension_oid(name.as_ptr(), false),
            objectSubId: 0,
        };
        let staying = members_in_catalog(extension.objectId)?;
        for member in &staying {
            let (class, object) = (member.classId, member.objectId);
            let kind = membership as c_char;
            pg_sys::deleteDependencyRecordsForClass(class, object, extension.classId, kind);
        }
        pg_sys::CommandCounterIncrement();
        pg_sys::AlterExtensionNamespace(name.as_ptr(), schema.as_ptr(), ptr::null_mut());
        for member in &staying {
            pg_sys::recordDependencyOn(member, &raw const extension, membership);
        }
        pg_sys::CommandCounterIncrement();
    }
    Ok(())
}

fn members_in_catalog(extension: Oid) -> Result<Vec<ObjectAddress>> {
    #[derive(serde::Deserialize)]
    struct Member {
        classid: u32,
        objid: u32,
    }

    let query = format!(
        "SELECT classid::int8, objid::int8 FROM pg_depend, pg_identify_object(classid, objid, 0) AS member
         WHERE refclassid = 'pg_extension'::regclass AND refobjid = {} AND deptype = 'e'
           AND member.schema = 'pg_catalog'",
        extension.to_u32()
    );
    let address = |member: Member| ObjectAddress {
        classId: member.classid.into(),
        objectId: member.objid.into(),
        objectSubId: 0,
    };
    Ok(spi::select(&query)?.into_iter().map(address).collect())
}
