//! Tests of the built product, from outside. One binary, since each would be linked apart.

#[cfg(feature = "cli")]
mod command_line;
mod saved_designs;
#[cfg(feature = "cli")]
mod server;
mod textbook;
