//! The other files that a file names, and the one budget of bytes that all expansion draws on.

use std::{
    fs::{self, File},
    io::{self, Read},
    path::{Path, PathBuf},
};

use super::{Options, ReadError};

/// What looking for a file is charged, so that many tiny files cannot keep the reader busy.
const OPENING_BYTES: usize = 16 << 10;

pub(super) struct Files<'a> {
    pub(super) options: &'a Options<'a>,
    remaining: usize,
    opened: Vec<PathBuf>,
}

/// A file that another names.
pub(super) enum Linked {
    Found {
        path: PathBuf,
        bytes: Vec<u8>,
    },
    /// With the reason, worded to follow the file's name.
    Unavailable(&'static str),
}

impl<'a> Files<'a> {
    pub(super) fn new(options: &'a Options<'a>, size: usize) -> Result<Self, ReadError> {
        let limit = options.max_file_bytes;
        let remaining = limit.checked_sub(size).ok_or_else(|| {
            ReadError::new(format!("the file's {size} bytes are past the limit of {limit} (--max-file-size)"))
        })?;
        Ok(Self { options, remaining, opened: Vec::new() })
    }

    /// Accounts for bytes that are about to be unpacked, included or copied.
    pub(super) fn spend(&mut self, bytes: usize) -> Result<(), ReadError> {
        let limit = self.options.max_file_bytes;
        self.remaining = self.remaining.checked_sub(bytes).ok_or_else(|| {
            ReadError::new(format!("the file expands past the limit of {limit} bytes (--max-file-size)"))
        })?;
        Ok(())
    }

    /// Reads no more than the `size` that the source claims to have. Only the outer error is the budget's.
    pub(super) fn take(&mut self, source: impl Read, size: u64) -> Result<io::Result<Vec<u8>>, ReadError> {
        self.spend(usize::try_from(size).unwrap_or(usize::MAX))?;
        let mut bytes = Vec::new();
        // One byte more lets an archive reach its end and check its sum.
        Ok(source.take(size + 1).read_to_end(&mut bytes).and_then(|read| match read as u64 > size {
            true => Err(io::Error::other("it is longer than it claims")),
            false => Ok(bytes),
        }))
    }

    /// Opens the first of `candidates` that exists. They are relative to the first file's folder.
    pub(super) fn open(&mut self, candidates: &[impl AsRef<Path>]) -> Result<Linked, ReadError> {
        let Some(directory) = self.options.directory else {
            return Ok(Linked::Unavailable("is not opened, as only a local file's links are followed"));
        };
        self.spend(OPENING_BYTES)?;
        // A device or a pipe could block for ever.
        let mut existing = candidates.iter().filter_map(|name| fs::canonicalize(directory.join(name)).ok());
        let Some(path) = existing.find(|path| path.is_file()) else { return Ok(Linked::Unavailable("was not found")) };
        let Ok((size, file)) = File::open(&path).and_then(|file| Ok((file.metadata()?.len(), file))) else {
            return Ok(Linked::Unavailable("could not be opened"));
        };
        let Ok(bytes) = self.take(file, size)? else { return Ok(Linked::Unavailable("could not be read")) };
        if !self.opened.contains(&path) {
            self.opened.push(path.clone());
        }
        Ok(Linked::Found { path, bytes })
    }

    pub(super) fn into_opened(self) -> Vec<PathBuf> {
        self.opened
    }
}
