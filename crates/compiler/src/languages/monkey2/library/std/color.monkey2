Namespace std.graphics
Using std..

' Red, green, blue and alpha, each from 0 to 1.
Struct Color
	Const None:=New Color( 0,0,0,0 )
	Const Black:=New Color( 0,0,0 )
	Const DarkGrey:=New Color( .25,.25,.25 )
	Const Grey:=New Color( .5,.5,.5 )
	Const LightGrey:=New Color( .75,.75,.75 )
	Const White:=New Color( 1,1,1 )
	Const Red:=New Color( 1,0,0 )
	Const Green:=New Color( 0,1,0 )
	Const Blue:=New Color( 0,0,1 )
	Const Cyan:=New Color( 0,1,1 )
	Const Magenta:=New Color( 1,0,1 )
	Const Yellow:=New Color( 1,1,0 )
	Const Aqua:=New Color( 0,.9,.4 )
	Const Brown:=New Color( .7,.4,.1 )
	Const HotPink:=New Color( 1,.41,.71 )
	Const Lime:=New Color( .7,1,0 )
	Const Orange:=New Color( 1,.5,0 )
	Const Pine:=New Color( 0,.5,0 )
	Const Pink:=New Color( 1,.75,.8 )
	Const Puce:=New Color( 1,0,.4 )
	Const SeaGreen:=New Color( .031372,.30196,.247058 )
	Const Skin:=New Color( .8,.5,.6 )
	Const Sky:=New Color( 0,.5,1 )
	Const Steel:=New Color( .2,.2,.7 )
	Const Violet:=New Color( .7,0,1 )
	Const Aluminum:=New Color( .959559103,.963518891,.964957687 )
	Const Chromium:=New Color( .761787824,.765888208,.764724029 )
	Const Cobalt:=New Color( .82910356,.824958933,.812750255 )
	Const Copper:=New Color( .979292145,.814900799,.754550149 )
	Const Gold:=New Color( 1,.885650786,.609162502 )
	Const Nickel:=New Color( .827766414,.797984929,.746523647 )
	Const Platinum:=New Color( .83493409,.814845033,.783999125 )
	Const Silver:=New Color( .986952027,.981576125,.960581054 )
	Const Titanium:=New Color( .756946948,.727607467,.695207234 )

	Field r:Float,g:Float,b:Float,a:Float

	Method New( a:Float=1 )
		Self.a=a
	End

	Method New( grey:Float,a:Float )
		r=grey;g=grey;b=grey;Self.a=a
	End

	Method New( r:Float,g:Float,b:Float,a:Float=1 )
		Self.r=r;Self.g=g;Self.b=b;Self.a=a
	End

	Method New( v:Vec4f )
		r=v.x;g=v.y;b=v.z;a=v.w
	End

	Property R:Float()
		Return r
	Setter( value:Float )
		r=value
	End

	Property G:Float()
		Return g
	Setter( value:Float )
		g=value
	End

	Property B:Float()
		Return b
	Setter( value:Float )
		b=value
	End

	Property A:Float()
		Return a
	Setter( value:Float )
		a=value
	End

	Operator To:String()
		Return "Color("+r+","+g+","+b+","+a+")"
	End

	Operator To:Vec4f()
		Return New Vec4f( r,g,b,a )
	End

	Method ToString:String()
		Return Self
	End

	Operator+:Color( c:Color )
		Return New Color( r+c.r,g+c.g,b+c.b,a+c.a )
	End

	Operator+:Color( s:Float )
		Return New Color( r+s,g+s,b+s,a+s )
	End

	Operator-:Color( c:Color )
		Return New Color( r-c.r,g-c.g,b-c.b,a-c.a )
	End

	Operator-:Color( s:Float )
		Return New Color( r-s,g-s,b-s,a-s )
	End

	Operator*:Color( c:Color )
		Return New Color( r*c.r,g*c.g,b*c.b,a*c.a )
	End

	Operator*:Color( s:Float )
		Return New Color( r*s,g*s,b*s,a*s )
	End

	Operator/:Color( c:Color )
		Return New Color( r/c.r,g/c.g,b/c.b,a/c.a )
	End

	Operator/:Color( s:Float )
		Return New Color( r/s,g/s,b/s,a/s )
	End

	Method Blend:Color( other:Color,share:Float )
		Return Self*(1-share)+other*share
	End

	Function _Pack:UInt( first:Float,second:Float,third:Float,last:Float )
		Return UInt( first*255 ) Shl 24 | UInt( second*255 ) Shl 16 | UInt( third*255 ) Shl 8 | UInt( last*255 )
	End

	Function _Part:Float( packed:UInt,position:Int )
		Return (packed Shr (24-position*8) & 255)/255.0
	End

	Method ToARGB:UInt()
		Return _Pack( a,r,g,b )
	End

	Function FromARGB:Color( n:UInt )
		Return New Color( _Part( n,1 ),_Part( n,2 ),_Part( n,3 ),_Part( n,0 ) )
	End

	Method ToABGR:UInt()
		Return _Pack( a,b,g,r )
	End

	Function FromABGR:Color( n:UInt )
		Return New Color( _Part( n,3 ),_Part( n,2 ),_Part( n,1 ),_Part( n,0 ) )
	End

	Method ToBGRA:UInt()
		Return _Pack( b,g,r,a )
	End

	Function FromBGRA:Color( n:UInt )
		Return New Color( _Part( n,2 ),_Part( n,1 ),_Part( n,0 ),_Part( n,3 ) )
	End

	Method ToRGBA:UInt()
		Return _Pack( r,g,b,a )
	End

	Function FromRGBA:Color( n:UInt )
		Return New Color( _Part( n,0 ),_Part( n,1 ),_Part( n,2 ),_Part( n,3 ) )
	End

	' The hue is in turns.
	Function FromHSV:Color( hue:Float,saturation:Float,value:Float,a:Float=1 )
		Local sixths:=hue*6,within:=sixths-Floor( sixths )
		Local low:Float=value*(1-saturation)
		Local falling:Float=value*(1-saturation*within),rising:Float=value*(1-saturation*(1-within))
		Select Int( sixths ) Mod 6
		Case 0 Return New Color( value,rising,low,a )
		Case 1 Return New Color( falling,value,low,a )
		Case 2 Return New Color( low,value,rising,a )
		Case 3 Return New Color( low,falling,value,a )
		Case 4 Return New Color( rising,low,value,a )
		Case 5 Return New Color( value,low,falling,a )
		End
		Return New Color( a )
	End

	Function Rnd:Color()
		Return FromHSV( std.random.Rnd( 6 ),1,1 )
	End
End
