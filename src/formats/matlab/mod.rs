//! The structs of the COBRA Toolbox and RAVEN, in MATLAB's file formats 5 to 7.

mod arrays;
mod fields;

use std::io::Read;

use super::Fault;
use crate::model::Model;

pub fn read(source: impl Read) -> Result<Model, Fault> {
    let mut models = arrays::variables(source)?;
    models.retain(|(_, value)| ["S", "mets", "rxns"].iter().all(|name| value.field(name).is_some()));
    match &models[..] {
        [(name, only)] => fields::assemble(name, only),
        [] => Err(Fault::whole("this MATLAB file holds no struct with the fields S, mets and rxns")),
        several => {
            let names = crate::text::some_of(&Vec::from_iter(several.iter().map(|it| &it.0)), 5);
            Err(Fault::whole(format!("this MATLAB file holds several models ({names}); save one by itself")))
        }
    }
}
