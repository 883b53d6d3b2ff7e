#![cfg_attr(fuzzing, no_main)]

graphlet_fuzz::target!(graphlet_fuzz::gm);
