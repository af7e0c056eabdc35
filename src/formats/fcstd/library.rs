//! The main document and those that it links to. Each is opened, and each shape unpacked, only when needed.

use std::{
    collections::{BTreeMap, HashMap},
    fs::File,
    io::{BufReader, Cursor, Read, Seek},
    path::{Path, PathBuf},
    rc::Rc,
};

use smol_str::SmolStr;
use zip::{ZipArchive, result::ZipError};

use super::{
    brep::Brep,
    document::{Document, Link, Object},
};
use crate::formats::{
    Files, ReadError,
    decode::decode,
    xml::{Element, Tree},
};

trait Bytes: Read + Seek {}
impl<T: Read + Seek> Bytes for T {}

struct Volume<'a> {
    document: Rc<Document>,
    archive: ZipArchive<Box<dyn Bytes + 'a>>,
    /// The empty path for the main document.
    folder: PathBuf,
    has_changed: bool,
}

/// Why an object's shape cannot be had.
#[derive(Clone)]
pub(super) enum NoShape {
    /// It has none, or one in the binary format.
    NotText,
    /// FreeCAD saves an empty shape as an empty file.
    Empty,
    /// With the file's name in brackets, and what is wrong with it.
    Damaged(String),
}

pub(super) struct Library<'a, 'f> {
    pub(super) files: &'a mut Files<'f>,
    volumes: Vec<Volume<'a>>,
    /// Where a name that a document gives leads.
    found: HashMap<(usize, SmolStr), Option<PathBuf>>,
    opened: HashMap<PathBuf, Option<usize>>,
    shapes: HashMap<(usize, SmolStr), Result<Rc<Brep>, NoShape>>,
    unavailable: BTreeMap<SmolStr, String>,
}

impl<'a, 'f> Library<'a, 'f> {
    pub(super) fn new(bytes: &'a [u8], files: &'a mut Files<'f>) -> Result<Self, ReadError> {
        let (volumes, found, opened, shapes, unavailable) = Default::default();
        let mut library = Self { files, volumes, found, opened, shapes, unavailable };
        library.open(Box::new(Cursor::new(bytes)), PathBuf::new())?;
        Ok(library)
    }

    pub(super) fn main(&self) -> &Rc<Document> {
        &self.volumes[0].document
    }

    pub(super) fn document_of(&self, object: &Object) -> Rc<Document> {
        self.volumes[object.document].document.clone()
    }

    /// Whether the object's file was saved again after the link to it, so that its faces may be numbered anew.
    pub(super) fn has_changed(&self, object: &Object) -> bool {
        self.volumes[object.document].has_changed
    }

    /// The files that were wanted and not read, with the reasons.
    pub(super) fn unavailable(self) -> BTreeMap<SmolStr, String> {
        self.unavailable
    }

    /// Finds the file that a link of `object` names, or notes that it is unavailable.
    pub(super) fn find(&mut self, object: &Object, link: &Link) -> Result<Option<PathBuf>, ReadError> {
        let key = (object.document, link.file.clone());
        if !link.file.is_empty() && !self.found.contains_key(&key) {
            let found = self.files.find(&[self.volumes[object.document].folder.join(link.file.replace('\\', "/"))])?;
            self.unavailable.extend(found.as_ref().err().map(|why| (link.file.clone(), why.to_string())));
            self.found.insert(key.clone(), found.ok());
        }
        Ok(self.found.get(&key).cloned().flatten())
    }

    /// What `object` stands for, through any number of links; `None` if that is missing.
    pub(super) fn target(&mut self, object: &Rc<Object>) -> Result<Option<Rc<Object>>, ReadError> {
        // FreeCAD's own limit, which also ends a circle of links.
        const LONGEST_CHAIN: usize = 100;
        let mut object = object.clone();
        for _ in 0..LONGEST_CHAIN {
            if !object.is_link() {
                return Ok(Some(object));
            }
            let Some(link) = object.links("LinkedObject").first() else { break };
            let Some(volume) = self.volume_for(&object, link)? else { break };
            // A link may point inside its object.
            let name = link.path.rsplit('.').nth(1).unwrap_or(&link.name);
            let Some(next) = self.volumes[volume].document.get(name) else { break };
            object = next.clone();
        }
        Ok(None)
    }

    /// Only the outer error is the budget's.
    pub(super) fn shape(&mut self, object: &Object) -> Result<Result<Rc<Brep>, NoShape>, ReadError> {
        let Some(file) = object.text("Shape").filter(|file| file.ends_with(".brp")) else {
            return Ok(Err(NoShape::NotText));
        };
        let key = (object.document, SmolStr::from(file));
        if !self.shapes.contains_key(&key) {
            let damaged = |why: &str| NoShape::Damaged(format!("({file}) {why}"));
            let shape = match unpack(&mut self.volumes[object.document].archive, file, self.files)? {
                Err(error) => Err(damaged(&format!("cannot be unpacked: {error}"))),
                Ok(bytes) if bytes.is_empty() => Err(NoShape::Empty),
                Ok(bytes) => Brep::parse(&String::from_utf8_lossy(&bytes), self.files)?
                    .ok_or_else(|| damaged("is not a sound BRep")),
            };
            self.shapes.insert(key.clone(), shape.map(Rc::new));
        }
        Ok(self.shapes[&key].clone())
    }

    fn volume_for(&mut self, object: &Object, link: &Link) -> Result<Option<usize>, ReadError> {
        if link.file.is_empty() {
            return Ok(Some(object.document));
        }
        let Some(path) = self.find(object, link)? else { return Ok(None) };
        if !self.opened.contains_key(&path) {
            let file = File::open(&path).map_err(|error| ReadError::new(error.to_string()));
            let folder = path.parent().unwrap_or(Path::new("")).into();
            let volume = file.and_then(|file| self.open(Box::new(BufReader::new(file)), folder));
            let failure = volume.as_ref().err().map(|error| format!("could not be read ({error})"));
            self.unavailable.extend(failure.map(|why| (link.file.clone(), why)));
            self.opened.insert(path.clone(), volume.ok());
        }
        let index = self.opened[&path];
        if let Some(volume) = index.map(|index| &mut self.volumes[index]) {
            volume.has_changed |= volume.document.stamp != link.stamp;
        }
        Ok(index)
    }

    fn open(&mut self, bytes: Box<dyn Bytes + 'a>, folder: PathBuf) -> Result<usize, ReadError> {
        let index = self.volumes.len();
        let (archive, document) = read_document(bytes, self.files, |root| Document::new(root, index))?;
        self.volumes.push(Volume { document: Rc::new(document), archive, folder, has_changed: false });
        Ok(index)
    }
}

/// Opens an archive, and gives the root of its `Document.xml` to `read`.
pub(super) fn read_document<B: Read + Seek, T>(
    bytes: B,
    files: &mut Files,
    read: impl FnOnce(Element) -> Result<T, ReadError>,
) -> Result<(ZipArchive<B>, T), ReadError> {
    let damaged = |error| ReadError::new(format!("this is not a sound FCStd archive: {error}"));
    let mut archive = ZipArchive::new(bytes).map_err(damaged)?;
    let bytes = unpack(&mut archive, "Document.xml", files)?.map_err(|error| match error {
        ZipError::FileNotFound => ReadError::foreign("this ZIP has no Document.xml, so it is not from FreeCAD"),
        _ => damaged(error),
    })?;
    let document = decode(&bytes).and_then(|text| {
        let parsed = Tree::parse(&text, files).and_then(|xml| read(xml.root()));
        parsed.map_err(|error| error.in_text(Some(text)))
    });
    Ok((archive, document.map_err(|error| ReadError::new(format!("in Document.xml, {error}")))?))
}

/// Only the outer error is the budget's.
fn unpack(
    archive: &mut ZipArchive<impl Bytes>,
    name: &str,
    files: &mut Files,
) -> Result<Result<Vec<u8>, ZipError>, ReadError> {
    match archive.by_name(name) {
        Ok(entry) => {
            let size = entry.size();
            Ok(files.take(entry, size)?.map_err(ZipError::from))
        }
        Err(error) => Ok(Err(error)),
    }
}
