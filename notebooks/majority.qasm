OPENQASM 2.0;
include "qelib1.inc";

// Toss three biased coins, and take a vote.
gate toss(angle) a { h a; u1(angle) a; h a; }

qreg coin[3];
qreg vote[1];
creg result[1];

toss(pi/4) coin;
ccx coin[0], coin[1], vote[0];
ccx coin[0], coin[2], vote[0];
ccx coin[1], coin[2], vote[0];
measure vote[0] -> result[0];
