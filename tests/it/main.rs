//! Tests of the built product, from outside. One binary, since each would be linked apart.

#[cfg(feature = "cli")]
mod command_line;
#[cfg(all(feature = "cli", unix))]
mod manual;
mod rust_api;
mod rust_api_0_2;
mod saved_designs;
mod saved_designs_0_2;
#[cfg(feature = "cli")]
mod saved_flags;
#[cfg(feature = "cli")]
mod saved_flags_0_2;
#[cfg(feature = "cli")]
mod server;
mod textbook;
