Namespace std.random

' The state of xoroshiro128+. Every run starts from the same one.
Global _rndLow:ULong=1234
Global _rndHigh:ULong=$FFFFFFFFFFFFFB2D

' Starts another sequence. Without it, every run has the same one.
Function SeedRnd( seed:ULong )
	_rndLow=seed Shl 1 | 1
	_rndHigh=~_rndLow | 1
	RndULong()
	RndULong()
End

Function RndULong:ULong()
	Local mixed:=_rndLow~_rndHigh
	_rndLow=(_rndLow Shl 55 | _rndLow Shr 9)~mixed~(mixed Shl 14)
	_rndHigh=mixed Shl 36 | mixed Shr 28
	Return _rndLow+_rndHigh
End

' A number that is at least 0 and less than 1.
Function Rnd:Double()
	Return Double( RndULong() Shr 12 )/Double( 4503599627370496 )
End

Function Rnd:Double( upTo:Double )
	Return Rnd()*upTo
End

Function Rnd:Double( from:Double,upTo:Double )
	Return Rnd( upTo-from )+from
End
