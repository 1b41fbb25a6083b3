//! The saved stations' gateways that call in: which of them are listened for, and which have called.

use std::collections::HashMap;
use std::time::Duration;

use super::Environment;
use super::background::Wake;
use crate::link::{Expectation, GatewayStatus, Moment, PortAddress};
use crate::stations::{Station, StationName};

pub(super) struct Gateways {
    environment: Environment,
    wake: Wake,
    by_port: HashMap<PortAddress, Gateway>,
}

#[derive(Default)]
struct Gateway {
    stations: Vec<StationName>,
    /// It has been listened for since this moment.
    expected: Option<(Expectation, Moment)>,
    status: GatewayStatus,
}

impl Gateways {
    pub fn new(environment: &Environment, wake: &Wake) -> Self {
        Self { environment: environment.clone(), wake: wake.clone(), by_port: HashMap::new() }
    }

    /// A gateway that no station names any more is no longer listened for.
    pub fn set_stations(&mut self, stations: &[Station]) {
        self.environment.switchboard.know(stations.iter().filter_map(|station| station.port.gateway()));
        let mut old = std::mem::take(&mut self.by_port);
        for Station { name, port, .. } in stations.iter().filter(|station| station.port.gateway().is_some()) {
            let kept = || Gateway { stations: Vec::new(), ..old.remove(port).unwrap_or_default() };
            self.by_port.entry(port.clone()).or_insert_with(kept).stations.push(name.clone());
        }
    }

    /// Listens for the gateways of the ports that are wanted, and for no other.
    pub fn expect(&mut self, is_wanted: impl Fn(&PortAddress) -> bool) {
        let Environment { switchboard, clock, .. } = &self.environment;
        for (port, gateway) in &mut self.by_port {
            match port.gateway().filter(|_| is_wanted(port)) {
                Some(_) if gateway.expected.is_some() => {}
                Some(address) => {
                    gateway.expected =
                        Some((switchboard.expect(address, Some(self.wake.clone())), clock.now()));
                }
                None => gateway.expected = None,
            }
        }
    }

    /// Brings every gateway's status up to date. Returns the stations whose gateway has made a new call.
    pub fn take_callers(&mut self) -> Vec<StationName> {
        let mut callers = Vec::new();
        for (port, Gateway { stations, expected, status }) in &mut self.by_port {
            let present = expected.as_ref().map(|(expectation, _)| expectation.status()).unwrap_or_default();
            let former = std::mem::replace(status, present);
            if status.call.is_some() && status.call != former.call {
                callers.extend_from_slice(stations);
            }
            if let Some(failure) = status.failure.as_ref().filter(|_| status.failure != former.failure) {
                let _log = self.environment.enter_log();
                tracing::warn!(%port, "no gateway can call: {failure}");
            }
        }
        callers
    }

    /// Returns how long work on `port` waits for its gateway, unless that has called or cannot.
    pub fn wait_for(&self, port: &PortAddress) -> Option<Duration> {
        let (address, status) = (port.gateway()?, &self.by_port.get(port)?.status);
        (status.call.is_none() && status.failure.is_none())
            .then(|| self.environment.switchboard.wait_for(address))
    }

    /// Returns when work that could begin at `start` stops waiting for its gateway.
    pub fn delayed(&self, port: &PortAddress, start: Moment) -> Moment {
        let expected = self.by_port.get(port).and_then(|gateway| gateway.expected.as_ref());
        self.wait_for(port).zip(expected).map_or(start, |(wait, (_, since))| start.max(*since) + wait)
    }
}
