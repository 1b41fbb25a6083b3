//! A rig on a pseudo-terminal or a socket, in real time, for other processes.

use std::time::Duration;

use super::{Device, Rig};
use crate::link::{Cancel, Clock, Link, LinkError, Listener};

const IDLE_WAIT: Duration = Duration::from_millis(50);

/// Serves one client after another until cancelled.
pub fn serve(
    rig: &mut Rig<dyn Device>,
    listener: &mut Listener,
    clock: &dyn Clock,
    cancel: &Cancel,
) -> Result<(), LinkError> {
    loop {
        match listener.accept(cancel) {
            // Any failure only means that this client has left.
            Ok(mut client) => _ = relay(rig, &mut *client, clock, cancel),
            Err(_) if cancel.is_cancelled() => return Ok(()),
            Err(error) => return Err(error),
        }
    }
}

fn relay(
    rig: &mut Rig<dyn Device>,
    client: &mut dyn Link,
    clock: &dyn Clock,
    cancel: &Cancel,
) -> Result<(), LinkError> {
    let mut buffer = [0; 512];
    while !cancel.is_cancelled() {
        // What the client has no room for is lost, as on a real line.
        let count = rig.read(clock.now(), &mut buffer);
        if count > 0 {
            client.write(&buffer[..count], IDLE_WAIT)?;
        }
        let wait = rig.next_event().map_or(IDLE_WAIT, |event| (event - clock.now()).min(IDLE_WAIT));
        let count = client.read(&mut buffer, wait)?;
        if count > 0 {
            rig.write(clock.now(), &buffer[..count]);
        }
    }
    Ok(())
}
