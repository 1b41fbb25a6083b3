//! Gateways that call in.
