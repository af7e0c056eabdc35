//! The other files that a file names, and the one budget of bytes that all expansion draws on.

use std::{
    collections::BTreeSet,
    fs::{self, File},
    io::{self, Read},
    path::PathBuf,
};

use super::{Options, ReadError};

/// What looking for a file is charged, so that many tiny files cannot keep the reader busy.
const SEARCH_BYTES: usize = 16 << 10;

pub(super) struct Files<'a> {
    pub(super) options: &'a Options<'a>,
    remaining: usize,
    /// Every place looked in, since a file that appears there later would change the result.
    sought: BTreeSet<PathBuf>,
}

/// Something from a linked file, or why there is none, worded to follow the file's name.
pub(super) type Available<T> = Result<T, &'static str>;

impl<'a> Files<'a> {
    pub(super) fn new(options: &'a Options<'a>, size: usize) -> Result<Self, ReadError> {
        let limit = options.max_file_bytes;
        let remaining = limit.checked_sub(size).ok_or_else(|| {
            ReadError::new(format!("the file's {size} bytes are past the limit of {limit} (--max-file-size)"))
        })?;
        Ok(Self { options, remaining, sought: BTreeSet::new() })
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
        Ok(source.take(size.saturating_add(1)).read_to_end(&mut bytes).and_then(|read| match read as u64 > size {
            true => Err(io::Error::other("it is longer than it claims")),
            false => Ok(bytes),
        }))
    }

    /// The first of `candidates` that exists. They are relative to the first file's folder.
    pub(super) fn find(&mut self, candidates: &[PathBuf]) -> Result<Available<PathBuf>, ReadError> {
        let Some(directory) = self.options.directory else {
            return Ok(Err("is not opened, as only a local file's links are followed"));
        };
        self.spend(SEARCH_BYTES)?;
        let found = candidates.iter().map(|name| directory.join(name)).find_map(|path| {
            // A device or a pipe could block for ever.
            let found = fs::canonicalize(&path).ok().filter(|path| path.is_file());
            self.sought.insert(path);
            found
        });
        Ok(found.ok_or("was not found"))
    }

    /// The path and the bytes of what `find` finds.
    pub(super) fn read(&mut self, candidates: &[PathBuf]) -> Result<Available<(PathBuf, Vec<u8>)>, ReadError> {
        const UNREADABLE: &str = "could not be read";
        let path = match self.find(candidates)? {
            Ok(path) => path,
            Err(why) => return Ok(Err(why)),
        };
        let Ok((size, file)) = File::open(&path).and_then(|file| Ok((file.metadata()?.len(), file))) else {
            return Ok(Err(UNREADABLE));
        };
        Ok(self.take(file, size)?.map(|bytes| (path, bytes)).or(Err(UNREADABLE)))
    }

    pub(super) fn into_sought(self) -> Vec<PathBuf> {
        self.sought.into_iter().collect()
    }
}
