//! From typed handlers to jsonrpsee's table.

use std::sync::Arc;

use jsonrpsee::{
    Methods, RpcModule,
    types::{ErrorObjectOwned, Params},
};
use schemars::JsonSchema;
use serde::{Serialize, de::DeserializeOwned};

use super::input;
use crate::{
    design::{Invalid, from_json},
    server::{connection::Call, fault::Fault},
};

/// An `async fn(Arc<Call>, P) -> Result<R, Fault>`. The doc comment of `P` describes the method.
pub(super) trait Handler<P, R>: Fn(Arc<Call>, P) -> Self::Answer + Copy + Send + Sync + 'static {
    type Answer: Future<Output = Result<R, Fault>> + Send;
}

impl<P, R, F, A> Handler<P, R> for F
where
    F: Fn(Arc<Call>, P) -> A + Copy + Send + Sync + 'static,
    A: Future<Output = Result<R, Fault>> + Send,
{
    type Answer = A;
}

/// Something made from the list of methods.
pub(super) trait List {
    fn add<P, R>(&mut self, name: &'static str, handler: impl Handler<P, R>)
    where
        P: DeserializeOwned + JsonSchema + Send + 'static,
        R: Serialize + JsonSchema + 'static;
}

pub(super) struct Module(RpcModule<()>);

impl Module {
    pub(super) fn new() -> Self {
        Self(RpcModule::new(()))
    }

    pub(super) fn register<P, R>(&mut self, name: &'static str, handler: impl Handler<P, R>)
    where
        P: DeserializeOwned + Send + 'static,
        R: Serialize + 'static,
    {
        let registered = self.0.register_async_method(name, move |params, _, extensions| async move {
            let call = extensions.get::<Arc<Call>>().expect("the connection passes the call").clone();
            let params = read(params).map_err(Fault::from)?;
            // jsonrpsee wants a result that can be cloned.
            Ok::<_, ErrorObjectOwned>(Arc::new(handler(call, params).await?))
        });
        registered.expect("each method is listed once");
    }
}

impl List for Module {
    fn add<P, R>(&mut self, name: &'static str, handler: impl Handler<P, R>)
    where
        P: DeserializeOwned + Send + 'static,
        R: Serialize + 'static,
    {
        self.register(name, handler);
    }
}

impl From<Module> for Methods {
    fn from(module: Module) -> Self {
        module.0.into()
    }
}

fn read<P: DeserializeOwned>(params: Params) -> Result<P, Invalid> {
    match params.as_str() {
        // Some libraries write "no params" as an empty list.
        None | Some("[]") => from_json("{}"),
        Some(text) if params.is_object() => from_json(text).map_err(|error| input::real_cause(text).unwrap_or(error)),
        Some(_) => Err(Invalid::new("params are given by name, in an object")),
    }
}
