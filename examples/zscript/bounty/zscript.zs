version "4.14"

#include "zscript/bandit.zs"
#include "zscript/tests.zs"
