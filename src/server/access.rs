//! Who gets in.

use std::{fmt, net::IpAddr};

use subtle::ConstantTimeEq;

/// The secret that clients of the listeners present. It cannot be printed.
#[derive(Clone)]
pub(crate) struct Token(Box<[u8]>);

impl Token {
    /// None if there is only white space, such as the newline that ends a file.
    pub(crate) fn new(text: &str) -> Option<Self> {
        Some(text.trim()).filter(|text| !text.is_empty()).map(|text| Self(text.as_bytes().into()))
    }
}

impl fmt::Debug for Token {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("Token(..)")
    }
}

#[derive(Debug, Default)]
pub(crate) struct Access {
    pub(crate) token: Option<Token>,
    /// The web pages, beside the server's own, that may connect.
    pub(crate) origins: Vec<String>,
    /// The names, beside `localhost`, under which the server may be reached.
    pub(crate) hosts: Vec<String>,
}

impl Access {
    pub(super) fn admits(&self, presented: Option<&[u8]>) -> bool {
        match (&self.token, presented) {
            (None, _) => true,
            (Some(Token(token)), Some(presented)) => token.ct_eq(presented).into(),
            (Some(_), None) => false,
        }
    }

    /// Whoever owns a name can point it at this machine, and their page would then pass for the server's own.
    pub(super) fn knows_host(&self, name: &str) -> bool {
        name.trim_matches(['[', ']']).parse::<IpAddr>().is_ok()
            || name.eq_ignore_ascii_case("localhost")
            || self.hosts.iter().any(|host| host.eq_ignore_ascii_case(name))
    }

    /// Whether a page from `origin` may talk to the server that it reached as `host`.
    pub(super) fn allows_origin(&self, origin: &str, host: &str) -> bool {
        let authority = origin.strip_prefix("http://").or(origin.strip_prefix("https://"));
        authority.is_some_and(|authority| authority.eq_ignore_ascii_case(host))
            || self.origins.iter().any(|allowed| allowed.trim_end_matches('/').eq_ignore_ascii_case(origin))
    }
}
