//! Draws the pictures of the [`sea`] and the [`deck`].
//!
//! Areas and lines go on a [`canvas`] first. The [`text_placer`] then writes symbols and labels over them.

mod canvas;
mod cell;
pub mod deck;
mod features;
mod hulls;
mod legend;
mod margin;
mod marker;
pub mod sea;
mod stroke;
mod symbol;
mod text_placer;

pub use self::symbol::Symbol;
