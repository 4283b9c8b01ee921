Namespace monkey.math

Const Pi:Double=3.141592653589793
Const TwoPi:Double=6.283185307179586

' Angles are in radians, here and in the other trigonometric functions.
Function Sin:Double( x:Double )="sin.f64"
Function Cos:Double( x:Double )="cos.f64"
Function Tan:Double( x:Double )="tan.f64"
Function ASin:Double( x:Double )="asin.f64"
Function ACos:Double( x:Double )="acos.f64"
Function ATan:Double( x:Double )="atan.f64"
Function Sqrt:Double( x:Double )="sqrt.f64"
Function Exp:Double( x:Double )="exp.f64"
' The natural logarithm.
Function Log:Double( x:Double )="log.f64"
Function Log2:Double( x:Double )="log2.f64"
Function Log10:Double( x:Double )="log10.f64"
Function Floor:Double( x:Double )="floor.f64"
Function Ceil:Double( x:Double )="ceil.f64"
Function Round:Double( x:Double )="round.f64"
' The direction of a point.
Function ATan2:Double( y:Double,x:Double )="atan2.f64"
' `x` to the power `y`.
Function Pow:Double( x:Double,y:Double )="pow.f64"
Function _Magnitude:Double( x:Double )="abs.f64"

Function Min<T>:T( x:T,y:T )
	If x<=y Return x
	Return y
End

Function Max<T>:T( x:T,y:T )
	If x>=y Return x
	Return y
End

' The value, or the nearer bound if it lies outside them.
Function Clamp<T>:T( value:T,least:T,most:T )
	If value<=least Return least
	If value>=most Return most
	Return value
End

Function Abs<T>:T( x:T ) Where T Implements IIntegral
	Return x<0 ? -x Else x
End

Function Abs<T>:T( x:T ) Where T Implements IReal
	Return _Magnitude( x )
End

' -1, 0 or 1.
Function Sgn<T>:Int( x:T ) Where T Implements IIntegral
	Return x<=>0
End

Function Sgn<T>:Double( x:T ) Where T Implements IReal
	Return x<=>0
End
