//! What the samples of an image may hold, against a driver that keeps them in arrays.

mod agreement;
mod bench;
mod bounds;
mod coverage;
mod damage;
mod draws;
mod forgetting;
mod knowledge;
mod latitude;
mod naive;
mod operations;
mod probes;
mod reports;
mod resolves;
mod transfers;
mod views;
