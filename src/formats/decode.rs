//! Bytes to text, in the encodings that editors save.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::ReadError;

/// Goes by the byte-order mark, else the zeros of UTF-16, else an XML declaration, else UTF-8, else Windows-1252.
pub(super) fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, ReadError> {
    let (encoding, bytes) = match (bytes, Encoding::for_bom(bytes)) {
        ([0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] | [1..=255, 0, 0, 0, 1..=255, 0, 0, 0, ..], _) => {
            return Err(ReadError::new("the file is in UTF-32; save it as UTF-8"));
        }
        (_, Some((encoding, mark))) => (encoding, &bytes[mark..]),
        ([1..=255, 0, 1..=255, 0, ..], _) => (UTF_16LE, bytes),
        ([0, 1..=255, 0, 1..=255, ..], _) => (UTF_16BE, bytes),
        _ => match declared(bytes)? {
            Some(encoding) => (encoding, bytes),
            None => return unmarked(bytes),
        },
    };
    encoding.decode_without_bom_handling_and_without_replacement(bytes).ok_or_else(|| {
        malformed(bytes, encoding, format!("the text is marked as {}, and this is not", encoding.name()))
    })
}

fn unmarked(bytes: &[u8]) -> Result<Cow<'_, str>, ReadError> {
    if let Ok(text) = str::from_utf8(bytes) {
        return Ok(text.into());
    }
    if bytes.contains(&0) {
        return Err(ReadError::foreign("this is a binary file, and not an assembly that isostat reads"));
    }
    if bytes.utf8_chunks().any(|chunk| !chunk.valid().is_ascii()) {
        return Err(malformed(bytes, UTF_8, "the text mixes UTF-8 with another encoding; save it as UTF-8".into()));
    }
    Ok(WINDOWS_1252.decode_without_bom_handling(bytes).0)
}

/// The legacy encoding that an XML declaration names. Tools declare UTF-8 and UTF-16 whatever they write.
fn declared(bytes: &[u8]) -> Result<Option<&'static Encoding>, ReadError> {
    const LONGEST_DECLARATION: usize = 200;
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(LONGEST_DECLARATION)]);
    let label = || {
        let (declaration, _) = head.trim_start().strip_prefix("<?xml")?.split_once("?>")?;
        declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1)
    };
    let Some(label) = label().filter(|_| !bytes.is_ascii()) else { return Ok(None) };
    match Encoding::for_label_no_replacement(label.as_bytes()) {
        Some(encoding) => Ok((encoding.output_encoding() != UTF_8).then_some(encoding)),
        None => Err(ReadError::new(format!("the encoding '{label}' is not known; save the file as UTF-8"))),
    }
}

/// An error at the first bytes that are not `encoding`.
fn malformed(bytes: &[u8], encoding: &'static Encoding, message: String) -> ReadError {
    let (text, _) = encoding.decode_without_bom_handling(bytes);
    let start = text.find(char::REPLACEMENT_CHARACTER).unwrap_or_default();
    ReadError::at(start..start + 1, message).in_text(Some(text))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_gives_the_same_text() {
        let text = "{\"id\": \"Tür €\"}";
        let little: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let big: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
        for bytes in [
            [b"\xEF\xBB\xBF", text.as_bytes()].concat(),
            [b"\xFF\xFE", &little[..]].concat(),
            [b"\xFE\xFF", &big[..]].concat(),
            little,
            big,
            WINDOWS_1252.encode(text).0.into_owned(),
        ] {
            assert_eq!(decode(&bytes).unwrap(), text);
        }
        assert!(matches!(decode(text.as_bytes()), Ok(Cow::Borrowed(_))));
    }

    #[test]
    fn a_declared_encoding_is_believed() {
        assert!(decode(b"<?xml version='1.0' encoding='windows-1251'?><a>\xE4</a>").unwrap().ends_with("<a>д</a>"));
        assert!(decode("<?xml version='1.0' encoding='utf-16'?><a>д</a>".as_bytes()).unwrap().ends_with("<a>д</a>"));
    }

    #[test]
    fn mixed_encodings_are_not_guessed_at() {
        let error = decode(b"\xC3\xBC\nT\xFCr").unwrap_err().to_string();
        assert_eq!(error, "line 2, column 2: the text mixes UTF-8 with another encoding; save it as UTF-8");
    }
}
