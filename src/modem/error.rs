//! Why a device could not be reached.

use crate::link::LinkError;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum ConnectError {
    #[error(transparent)]
    Link(#[from] LinkError),
    #[error("the modem does not answer")]
    ModemSilent,
    #[error("the modem refused an initialisation command")]
    InitRefused { command: String },
    #[error("the modem has no SIM")]
    SimMissing,
    /// The SIM wants a code that we never send, such as the PUK.
    #[error("the SIM wants {wants}")]
    SimLocked { wants: String },
    #[error("the SIM is not ready")]
    SimNotReady,
    #[error("the SIM refused the PIN")]
    PinRefused,
    #[error("the SIM neither refused the PIN nor became ready, so it may have counted the attempt")]
    PinUnconfirmed,
    #[error("no PIN was sent, because an earlier one was refused or not confirmed")]
    PinWithheld,
    #[error("no PIN was sent, because the attempt could not first be noted in {path}")]
    PinUnrecorded { path: String },
    #[error("the modem found no network")]
    NoNetwork,
    #[error("the network refused the modem")]
    RegistrationDenied,
    #[error("the network has registered the modem for messages or LTE only")]
    NoCallService,
    #[error("the number is busy")]
    Busy,
    #[error("the call was not answered")]
    NoAnswer,
    #[error("there is no dial tone")]
    NoDialTone,
    #[error("the call brought no carrier")]
    NoCarrier,
    #[error("the modem refused to dial")]
    DialRefused,
    #[error("the modem will not dial a number that has failed too often")]
    DialBarred,
    #[error("the call dropped")]
    CallDropped,
    #[error("the modem did not confirm the hang-up")]
    HangUpUnconfirmed,
    #[error("the station has no phone number, and so no modem")]
    NoModem,
    #[error("the device did not call")]
    NobodyCalled,
    /// The text is the modem's error code.
    #[error("the modem refused the message")]
    SmsRefused(String),
    #[error("the modem did not confirm the message, which may or may not have gone")]
    SmsUnconfirmed,
}
