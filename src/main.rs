//! The `isostat` command.

fn main() {}
