//! Waiting for files to be saved.
//!
//! Polling follows a name and not a file, so it survives editors that save by renaming, and it works on network drives.

use std::{
    collections::BTreeMap,
    path::{Path, PathBuf},
    thread,
    time::{Duration, SystemTime},
};

const INTERVAL: Duration = Duration::from_millis(100);

/// When a file was written, and its size; nothing while it is missing.
type Stamp = Option<(SystemTime, u64)>;

pub(super) struct Watcher(BTreeMap<PathBuf, Stamp>);

impl Watcher {
    /// Make it before reading the file, so that a save in between is not missed.
    pub(super) fn new(path: &Path) -> Self {
        Self([(path.into(), stamp(path))].into())
    }

    pub(super) fn include(&mut self, paths: &[PathBuf]) {
        for path in paths {
            self.0.entry(path.clone()).or_insert_with(|| stamp(path));
        }
    }

    /// Returns once a file has changed and all are at rest again, so that a save is not read halfway.
    pub(super) fn wait(&mut self) {
        while !self.poll() {}
        while self.poll() {}
    }

    fn poll(&mut self) -> bool {
        thread::sleep(INTERVAL);
        let mut changed = false;
        for (path, seen) in &mut self.0 {
            let before = std::mem::replace(seen, stamp(path));
            changed |= before != *seen;
        }
        changed
    }
}

fn stamp(path: &Path) -> Stamp {
    let metadata = path.metadata().ok().filter(|metadata| !metadata.is_dir())?;
    Some((metadata.modified().ok()?, metadata.len()))
}
