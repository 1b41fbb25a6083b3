//! `campo-cli find`.
