//! The flags that bound the size of a design, for every command that reads one.

use std::sync::LazyLock;

use clap::{Args, builder::RangedU64ValueParser};

use crate::design::Limits;
use crate::formats::{DEEPEST_JSON, Options};

/// The default, as a user would write it.
static FILE_SIZE: LazyLock<String> = LazyLock::new(|| format!("{}MiB", Options::default().max_file_bytes >> 20));

#[derive(Clone, Copy, Debug, Args)]
#[command(next_help_heading = "Limits")]
pub(super) struct LimitFlags {
    /// The most bodies in a design
    #[arg(long, env = "ISOSTAT_MAX_BODIES", value_name = "N", default_value_t = Limits::default().bodies)]
    max_bodies: usize,
    /// The most rows (single conditions) in a design
    #[arg(long, env = "ISOSTAT_MAX_ROWS", value_name = "N", default_value_t = Limits::default().rows)]
    max_rows: usize,
    /// The most freedoms of one body, a+b, in an abstract design
    #[arg(long, env = "ISOSTAT_MAX_FRAME", value_name = "N", default_value_t = Limits::default().frame)]
    max_frame: usize,
    /// The largest file once unpacked, in bytes, KiB, MiB or GiB
    #[arg(long, env = "ISOSTAT_MAX_FILE_SIZE", value_name = "SIZE", default_value = FILE_SIZE.as_str())]
    #[arg(value_parser = byte_size)]
    pub(super) max_file_size: usize,
    /// The deepest nesting in JSON, which can only be lowered
    #[arg(long, env = "ISOSTAT_MAX_JSON_DEPTH", value_name = "N", default_value_t = DEEPEST_JSON)]
    #[arg(value_parser = RangedU64ValueParser::<usize>::from(1..=DEEPEST_JSON as u64))]
    max_json_depth: usize,
    /// The deepest nesting in an XML file
    #[arg(long, env = "ISOSTAT_MAX_XML_DEPTH", value_name = "N", default_value_t = Options::default().max_xml_depth)]
    max_xml_depth: usize,
}

impl LimitFlags {
    pub(super) fn design(&self) -> Limits {
        Limits { bodies: self.max_bodies, rows: self.max_rows, frame: self.max_frame }
    }

    /// For reading a file that may link to no other.
    pub(super) fn reading(&self) -> Options<'static> {
        let Self { max_file_size: max_file_bytes, max_json_depth, max_xml_depth, .. } = *self;
        Options { limits: self.design(), max_file_bytes, max_json_depth, max_xml_depth, directory: None }
    }
}

/// Reads a size such as `4096` or `64MiB`.
pub(super) fn byte_size(text: &str) -> Result<usize, &'static str> {
    const EXPECTED: &str = "expected a whole number of bytes, KiB, MiB or GiB, such as 64MiB";
    let (number, unit) = text.split_at(text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len()));
    let scale: usize = match unit.trim().to_ascii_lowercase().as_str() {
        "" | "b" => 1,
        "k" | "kib" => 1 << 10,
        "m" | "mib" => 1 << 20,
        "g" | "gib" => 1 << 30,
        _ => return Err(EXPECTED),
    };
    number.parse::<usize>().map_err(|_| EXPECTED)?.checked_mul(scale).ok_or("that is more than memory can hold")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_take_a_binary_unit() {
        assert_eq!(["4096", "2KiB", "64 mib", "1G"].map(byte_size), [Ok(4096), Ok(2048), Ok(64 << 20), Ok(1 << 30)]);
        for refused in ["", "MiB", "1.5GiB", "-1", "64MB", "99999999999999999GiB"] {
            assert!(byte_size(refused).is_err(), "{refused}");
        }
    }
}
