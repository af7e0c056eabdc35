//! Standard output. A reader that leaves early, as `head` does, is no failure and does not change the exit status.

use std::io::{self, BufWriter, ErrorKind, Write};

use serde::Serialize;

use super::Failure;

/// Standard output searches each write for a line end, and makes a system call of it: so the writes are large.
const BUFFER: usize = 1 << 20;

/// One line of JSON.
pub(super) fn json(value: &impl Serialize) -> Result<(), Failure> {
    finish(BufWriter::with_capacity(BUFFER, io::stdout().lock()), |out| {
        serde_json::to_writer(&mut *out, value)?;
        writeln!(out)
    })
}

/// Text for people. Its colours are dropped unless a terminal shows it.
pub(super) fn styled(text: &str) -> Result<(), Failure> {
    finish(anstream::stdout().lock(), |out| out.write_all(text.as_bytes()))
}

pub(super) fn bytes(bytes: &[u8]) -> Result<(), Failure> {
    finish(io::stdout().lock(), |out| out.write_all(bytes))
}

fn finish<W: Write>(mut out: W, write: impl FnOnce(&mut W) -> io::Result<()>) -> Result<(), Failure> {
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::new(format_args!("cannot write to standard output: {error}")))
        }
        _ => Ok(()),
    }
}
