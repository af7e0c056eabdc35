//! A block for which no assembled position was found, and no conflict either.

use super::{Draft, Site};
use crate::analysis::Code;
use crate::analysis::words::{all_titled, sentence};

pub(super) fn diagnose(site: &Site, unmet: &[u32]) -> Draft {
    let all: Vec<u32> = (0..site.linkage.joints.len() as u32).collect();
    let joints = if unmet.is_empty() { &all } else { unmet };
    let message = sentence!(
        "no position was found that meets {}, nor any proof of a conflict, so the figures are for the poses as given. \
         Move the parts closer to where they belong.",
        all_titled(site.linkage, joints)
    );
    // Named after the block, as the joints that are unmet change with every drag.
    (0, site.draft(Code::Unsolved, joints, message).1)
}
