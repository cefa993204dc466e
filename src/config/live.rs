//! `[live]`: where to listen for capture.

use std::net::{IpAddr, Ipv4Addr, SocketAddr};
use std::str::FromStr;

use schemars::JsonSchema;
use serde::Deserialize;

/// Takes Live Link Face datagrams, VMC and `/player/set` over UDP. Any port takes all three.
#[derive(Debug, Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct LiveSpec {
    /// Ports on this machine's loopback, "ADDRESS" or "ADDRESS:PORT". Default: ports 11111 and 39539 on loopback.
    pub listen: Option<Vec<super::Spanned<Written>>>,
}

#[derive(Debug, Deserialize, JsonSchema)]
#[serde(
    untagged,
    expecting = "expected a port, \"ADDRESS\" or \"ADDRESS:PORT\""
)]
pub enum Written {
    Port(u16),
    Text(String),
}

/// What one entry of `listen`, or one `--listen`, stands for.
#[derive(Debug, Clone, PartialEq)]
pub struct Listen(pub Vec<SocketAddr>);

impl Listen {
    /// Those of Live Link Face and of VMC.
    const USUAL_PORTS: [u16; 2] = [11111, 39539];

    fn usual_ports(address: IpAddr) -> Self {
        Self(
            Self::USUAL_PORTS
                .map(|port| SocketAddr::new(address, port))
                .to_vec(),
        )
    }
}

impl Default for Listen {
    fn default() -> Self {
        Self::usual_ports(Ipv4Addr::LOCALHOST.into())
    }
}

impl FromStr for Listen {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let text = text.replace("localhost", "127.0.0.1");
        let port = text
            .trim_start_matches(':')
            .parse()
            .ok()
            .map(|port| SocketAddr::new(Ipv4Addr::LOCALHOST.into(), port));
        let one = port
            .or(text.parse().ok())
            .map(|address| Self(vec![address]));
        one.or(text.parse().ok().map(Self::usual_ports))
            .ok_or(format!(
                "`{text}` is not a port, an address such as 0.0.0.0, or ADDRESS:PORT"
            ))
    }
}

impl LiveSpec {
    pub fn addresses(&self) -> crate::error::Result<Vec<SocketAddr>> {
        let Some(entries) = &self.listen else {
            return Ok(Listen::default().0);
        };
        let mut addresses = Vec::new();
        for entry in entries {
            let listen: Result<Listen, _> = match &**entry {
                Written::Port(port) => port.to_string().parse(),
                Written::Text(text) => text.parse(),
            };
            addresses.extend(listen.map_err(|message| entry.error(message))?.0);
        }
        Ok(addresses)
    }
}
