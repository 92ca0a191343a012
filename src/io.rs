//! Reading values of the type `ucatext`.

use crate::pg::{Call, Datum, Result, datum, export};

export!("ucatext_in", input);

fn input(call: &Call) -> Result<Datum> {
    Ok(datum::varlena(&call.cstring(0)))
}
