### Gateways that call in

step-awaiting-gateway = Waiting for the gateway to call, for up to { $wait }
job-awaiting-gateway = Waiting for the gateway

## Setting one up

gateway-steps-title = Enter in the gateway
gateway-steps =
    Mode: TCP client, transparent. Serial side: the device’s speed and parity.
    Server: { $server }.
    Registration packet, sent on connecting: { $id }
    Heartbeat: the same text, or none.
    In this PC’s firewall and router, let TCP port { $port } through to this PC.
gateway-server-any = the public address or name of this PC’s network, port { $port }
gateway-server-one = { $address }, or the public address that leads to it, port { $port }
gateway-unencrypted = The link is not encrypted, and whoever knows the ID can pass for the gateway.

form-gateway = A gateway that calls this PC (4G)
form-gateway-note = Campo listens for its call while the window is open or the service runs.
form-gateway-address = Listen on
form-gateway-address-note = 0.0.0.0 is every address of this PC. Several stations can share the TCP port.
form-gateway-id = Gateway’s ID
form-gateway-new-id = New ID
form-gateway-allow = Allowed callers
form-gateway-allow-hint = Any, or e.g. 203.0.113.0/24
form-gateway-wait = Wait for the gateway (s)
form-gateway-wait-note = For a gateway that is not always connected, give more than the time between its calls.
form-gateway-heartbeat = Heartbeat text
form-gateway-heartbeat-note = Only if the gateway’s heartbeat is not its ID.

cli-port-listen = For a gateway that calls this PC, listen://ADDRESS:PORT/ID
cli-proposed-port = Here is a random one: --port "{ $port }"
option-gateway-wait = How long to wait for a gateway to call (120, or the port’s wait=)

## Mistakes in the port

error-gateway-address = This is not an address and a TCP port to listen on.
    .remedy = Write 0.0.0.0:7000 for every address of this PC, or one of its numeric addresses. The port goes from 1 to 65535.
    .command = The whole port is listen://ADDRESS:PORT/ID.
error-gateway-no-id = The gateway’s ID is missing.
    .remedy = Give the text that the gateway sends when it connects. A long random one is safest.
error-gateway-id = This cannot be a gateway’s ID.
    .remedy = Use at most { $most } characters, and not one control character alone. Write any other byte as %0D, in hexadecimal.
error-gateway-heartbeat = This cannot be a gateway’s heartbeat.
    .remedy = Use at most { $most } characters, and not one control character alone. Write any other byte as %0D, in hexadecimal.
error-gateway-allow = These are not addresses from which a gateway can call.
    .remedy = Give up to { $most } numeric addresses or networks between commas, such as 203.0.113.7,198.51.100.0/24.
error-gateway-wait = This is not a time to wait for the gateway.
    .remedy = Give whole seconds, from 1 to { $most }.
error-gateway-option = After the “?” there is an option that is unknown, empty or repeated.
    .remedy = Use allow=, heartbeat= and wait=, with & between them. Write a “?” in the ID as %3F.
error-gateway-plain-id = This device’s replies have no checksum, and so short an ID or heartbeat could be taken for part of one.
    .remedy = Use at least three characters with a letter among them, or at least eight digits. A long random ID is safest.
error-gateway-no-modem = A gateway that calls this PC cannot dial or send messages.
    .remedy = Leave the phone number empty, or choose the port of a modem.

## Listening and waiting

error-listen-in-use = Another program is listening on { $address }.
    .remedy = Close it, or choose another TCP port here and in the gateway. Stations that share a TCP port must also name the same address.
error-listen-foreign = { $address } is not an address of this PC.
    .remedy = Listen on 0.0.0.0, which stands for all its addresses. The router’s public address goes only into the gateway.
error-listen-refused = The system does not let Campo listen on { $address } ({ $detail }).
    .remedy = Choose another TCP port, above 1023, here and in the gateway.
error-gateway-not-called = The gateway has not called { $address }.
    .remedy = Check its power, its signal and the server that it is set to call, and that router and firewall let TCP port { $port } through. If it calls only now and then, lengthen the wait.
    .command = Set the wait with --gateway-wait SECONDS, or with ?wait=SECONDS after the ID.
error-gateway-unknown = The gateway has not called { $address }, but a caller from { $caller } sent something that is not its ID.
    .remedy = If that is your gateway, set it to send exactly this station’s ID when it connects: capitals count, and it must be sent as text. If not, check the gateway’s power, signal and server.
error-gateway-barred = A call to { $address } from { $caller } was refused, because that address is not among the allowed callers.
    .remedy = If that is your gateway, allow its address or its operator’s network. If not, check the gateway’s power, signal and server.
error-gateway-busy = This gateway is being used for other work.
    .remedy = Wait for that to end, or disconnect the station in the other Campo.
error-gateway-lost = The gateway’s connection ended before the work was done.
    .remedy = Check its power and signal, and that no other gateway has the same ID. What was saved is safe.
error-behind-gateway = The gateway has called, but the device does not answer properly through it.
    .remedy = Check the gateway’s serial speed and parity. If its heartbeat is not its ID, give that text in the port’s settings. If the device’s data can hold the ID, choose a long random one.
