//! The file that a command works on: reading it, and pointing into it when it is refused.

use std::{
    fs::File,
    io::{self, Read},
    path::{Path, PathBuf},
};

use clap::{Args, ValueHint};

use super::{failure::Failure, limits::LimitFlags, output, progress};
use crate::design::{Design, Limits};
use crate::formats::{self, Source};
use crate::progress::Monitor;
use crate::render::{self, Listing};
use crate::report;

#[derive(Debug, Args)]
pub(super) struct Input {
    /// A design, or a CAD or robot file; - is standard input
    #[arg(value_hint = ValueHint::FilePath)]
    file: PathBuf,
    #[command(flatten)]
    limits: LimitFlags,
}

impl Input {
    pub(super) fn new(file: PathBuf, limits: LimitFlags) -> Self {
        Self { file, limits }
    }

    /// Nothing for standard input.
    pub(super) fn path(&self) -> Option<&Path> {
        (self.file.as_os_str() != "-").then_some(&self.file)
    }

    /// The file as it was given, if that can be shown.
    pub(super) fn argument(&self) -> Option<&str> {
        self.file.to_str()
    }

    /// Reads no further than is needed to tell that the file is past the limit.
    pub(super) fn read(&self) -> Result<Vec<u8>, Failure> {
        let (most, mut bytes) = (self.limits.max_file_size as u64, Vec::new());
        let size = match self.path() {
            None => io::stdin().take(most.saturating_add(1)).read_to_end(&mut bytes).map(|size| size as u64),
            Some(path) => File::open(path).and_then(|file| match file.metadata()?.len() {
                size if size > most => Ok(size),
                size => {
                    bytes.reserve_exact(size as usize);
                    Ok(file.take(most.saturating_add(1)).read_to_end(&mut bytes)? as u64)
                }
            }),
        };
        let name = self.name();
        match size {
            Ok(size) if size <= most => Ok(bytes),
            Ok(_) => Err(Failure::new(format_args!("{name} is past the limit of {most} bytes (--max-file-size)"))),
            Err(error) => Err(Failure::new(format_args!("cannot read {name}: {error}"))),
        }
    }

    /// Linked files are looked for beside the file, or for standard input in the working directory.
    pub(super) fn parse<'a>(&self, bytes: &'a [u8]) -> Result<Loaded<'a>, Failure> {
        self.parse_noting(bytes, |_| {})
    }

    /// The same, for a command that has nothing to say of a sketch.
    pub(super) fn assembly<'a>(&self, bytes: &'a [u8]) -> Result<Loaded<'a>, Failure> {
        self.parse(bytes).map_err(|refusal| {
            match formats::holds_only_sketches(bytes, &self.limits.reading(), refusal.foreign) {
                true => Failure::new(format_args!("{} has no assembly; isostat sketches reads it", self.name())),
                false => refusal,
            }
        })
    }

    /// Also tells `note` where linked files were looked for, whether or not the file could be read.
    pub(super) fn parse_noting<'a>(
        &self,
        bytes: &'a [u8],
        note: impl FnOnce(&[PathBuf]),
    ) -> Result<Loaded<'a>, Failure> {
        let folder = self.file.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let (name, options) = (self.name(), formats::Options { directory: Some(folder), ..self.limits.reading() });
        let outcome = formats::read(&name, bytes, &options);
        note(outcome.as_ref().map_or_else(|error| &error.linked, |source| &source.linked));
        match outcome {
            Ok(source) => Ok(Loaded { name, source, limits: options.limits }),
            Err(error) => {
                let listing = Listing::new(&name, error.text.as_deref(), output::columns());
                Err(Failure {
                    foreign: error.foreign,
                    ..Failure::in_file(&listing, &error.message, error.span.clone())
                })
            }
        }
    }

    pub(super) fn sketches(&self, bytes: &[u8]) -> Result<Vec<formats::NamedSketch>, Failure> {
        formats::read_sketches(bytes, &self.limits.reading()).map_err(|error| {
            let listing = Listing::new(&self.name(), error.text.as_deref(), output::columns());
            Failure::in_file(&listing, &error.message, error.span.clone())
        })
    }

    /// The sketches of a file that was refused as an assembly, if they are all that it holds.
    pub(super) fn sketches_instead(
        &self,
        bytes: &[u8],
        refusal: Failure,
    ) -> Result<Vec<formats::NamedSketch>, Failure> {
        match formats::holds_only_sketches(bytes, &self.limits.reading(), refusal.foreign) {
            true => self.sketches(bytes),
            false => Err(refusal),
        }
    }

    pub(super) fn limits(&self) -> Limits {
        self.limits.reading().limits
    }

    pub(super) fn name(&self) -> String {
        self.path().map_or_else(|| "<stdin>".into(), |path| path.display().to_string())
    }
}

/// A file that has been read as a design, which is not yet known to be valid.
pub(super) struct Loaded<'a> {
    pub(super) name: String,
    pub(super) source: Source<'a>,
    limits: Limits,
}

impl Loaded<'_> {
    pub(super) fn design(&self) -> &Design {
        &self.source.design
    }

    pub(super) fn listing(&self) -> Listing<'_> {
        Listing::new(&self.name, self.source.map.text(), output::columns())
    }

    /// Does the work behind a progress bar, and points into the file if it refuses the design.
    pub(super) fn analyse<T>(
        &self,
        work: impl FnOnce(&Design, &Limits, &Monitor) -> Result<T, report::Failure>,
    ) -> Result<T, Failure> {
        progress::with_bar(|monitor| work(self.design(), &self.limits, monitor)).map_err(|failure| match failure {
            report::Failure::Invalid(invalid) => {
                // A fault with no place is one of the arguments, or of the file as a whole.
                let span = self.source.map.locate(&invalid).filter(|_| !invalid.place.0.is_empty());
                Failure::in_file(&self.listing(), &invalid.to_string(), span)
            }
            cancelled @ report::Failure::Cancelled => Failure::new(cancelled),
        })
    }

    /// For commands whose result has no diagnostics to say that it rests on part of the file.
    pub(super) fn warn_of_omissions(&self) {
        if let count @ 1.. = self.design().not_modelled.len() {
            let (things, name) = (render::counted(count, "item"), &self.name);
            output::aside(&render::warning(&format!(
                "{things} of {name} could not be modelled; isostat check says which"
            )));
        }
    }
}
