//! Syntax trees and Ecore to a typed program.
