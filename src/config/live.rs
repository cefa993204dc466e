//! The `[live]` section, and the addresses that it and `--listen` stand for.

use core::net::{IpAddr, Ipv4Addr, SocketAddr};
use std::str::FromStr;

use schemars::JsonSchema;
use serde::Deserialize;

use super::numbers::NonNegative;
use super::spanned::{Spanned, Table};
use crate::error::Result;

const LIVE_LINK_PORT: u16 = 11111;
const VMC_PORT: u16 = 39539;
const LOOPBACK: IpAddr = IpAddr::V4(Ipv4Addr::LOCALHOST);

/// Takes Live Link Face datagrams, VMC and `/player/set` over UDP. Any port takes all three.
#[derive(Debug, Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct LiveSpec {
    /// Ports on this machine's loopback, "ADDRESS" or "ADDRESS:PORT". Default: ports 11111 and 39539 on loopback.
    pub listen: Option<Vec<Spanned<ListenSpec>>>,
    /// The performer's face at rest, which becomes 0: `sender's name = value`.
    pub neutral: Table<Spanned<f64>>,
    /// `name = factor`, for single names of the sender's, channels or regions. A weight stays within 0 to 1.
    pub gains: Table<Spanned<NonNegative>>,
}

#[derive(Debug, Deserialize, JsonSchema)]
#[serde(
    untagged,
    expecting = "expected a port, \"ADDRESS\" or \"ADDRESS:PORT\""
)]
#[schemars(rename = "Written")]
pub enum ListenSpec {
    Port(u16),
    Text(String),
}

/// The sockets that one entry of `listen`, or one `--listen`, stands for.
#[derive(Debug, Clone, PartialEq)]
pub struct Listen(pub Vec<SocketAddr>);

impl LiveSpec {
    pub fn addresses(&self) -> Result<Vec<SocketAddr>> {
        let Some(entries) = &self.listen else {
            return Ok(Listen::default().0);
        };
        let mut addresses = Vec::new();
        for entry in entries {
            let listen = match &entry.value {
                ListenSpec::Port(port) => Listen::on_loopback(*port),
                ListenSpec::Text(text) => text.parse().map_err(|message| entry.error(message))?,
            };
            addresses.extend(listen.0);
        }
        Ok(addresses)
    }
}

impl Listen {
    fn on_loopback(port: u16) -> Self {
        Self(vec![SocketAddr::new(LOOPBACK, port)])
    }

    fn on_usual_ports(address: IpAddr) -> Self {
        Self(vec![
            SocketAddr::new(address, LIVE_LINK_PORT),
            SocketAddr::new(address, VMC_PORT),
        ])
    }
}

impl Default for Listen {
    fn default() -> Self {
        Self::on_usual_ports(LOOPBACK)
    }
}

impl FromStr for Listen {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let text = text.replace("localhost", "127.0.0.1");
        if let Ok(port) = text.trim_start_matches(':').parse::<u16>() {
            return Ok(Self::on_loopback(port));
        }
        if let Ok(address_and_port) = text.parse::<SocketAddr>() {
            return Ok(Self(vec![address_and_port]));
        }
        if let Ok(address) = text.parse::<IpAddr>() {
            return Ok(Self::on_usual_ports(address));
        }
        Err(format!(
            "`{text}` is not a port, an address such as 0.0.0.0, or ADDRESS:PORT"
        ))
    }
}
