% It rains to degree 0.7 at least. How slippery is the path?
0.7 -> rain
rain -> wet
wet & 0.9 -> slippery
|- slippery
