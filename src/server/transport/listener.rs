//! Listening sockets.

use std::{io, net::SocketAddr, time::Duration};

use tokio::net::{TcpListener, TcpSocket, TcpStream};
use tracing::Span;

use crate::server::host::Host;

pub(in crate::server) fn listen(scheme: &str, address: SocketAddr) -> io::Result<TcpListener> {
    let socket = if address.is_ipv4() { TcpSocket::new_v4()? } else { TcpSocket::new_v6()? };
    // On Unix this lets a restarted server have its port back. On Windows it would let it take a running one's.
    socket.set_reuseaddr(cfg!(unix))?;
    // Accepted sockets inherit it, so that the documents of a client whose machine has vanished end at last.
    socket.set_keepalive(true)?;
    socket.bind(address)?;
    let listener = socket.listen(1024)?;
    tracing::info!("listening on {scheme}://{}", listener.local_addr()?);
    Ok(listener)
}

/// The next client, with a span that names it in the log. None once the server is stopping.
pub(super) async fn accept(host: &Host, listener: &TcpListener) -> Option<(TcpStream, Span)> {
    loop {
        let accepted = tokio::select! {
            _ = host.stopping.wait() => return None,
            accepted = listener.accept() => accepted,
        };
        match accepted {
            Ok((stream, peer)) => {
                // A push follows its reply within microseconds, and must not wait for that to be acknowledged.
                let _ = stream.set_nodelay(true);
                return Some((stream, tracing::info_span!("client", %peer)));
            }
            Err(error) => {
                tracing::warn!(%error, "could not accept a connection");
                // The likely cause is too many open files, and trying again at once would only spin.
                tokio::time::sleep(Duration::from_millis(100)).await;
            }
        }
    }
}
