version "4.14"

#include "zscript/table.zs"
#include "zscript/chest.zs"
#include "zscript/tests.zs"
