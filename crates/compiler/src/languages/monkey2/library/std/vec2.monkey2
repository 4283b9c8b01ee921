Namespace std.geom

Alias Vec2i:Vec2<Int>
Alias Vec2f:Vec2<Float>

' A vector of two numbers. Its operators work on each component.
Struct Vec2<T>
	Field x:T,y:T

	Method New()
	End
	Method New( all:T )
		x=all;y=all
	End
	Method New( x:T,y:T )
		Self.x=x;Self.y=y
	End
	Property X:T()
		Return x
	Setter( value:T )
		x=value
	End
	Property Y:T()
		Return y
	Setter( value:T )
		y=value
	End
	Operator To<C>:Vec2<C>()
		Return New Vec2<C>( x,y )
	End
	Operator To:String()
		Return "Vec2("+x+","+y+")"
	End
	Operator-:Vec2()
		Return New Vec2( -x,-y )
	End
	Operator+:Vec2( v:Vec2 )
		Return New Vec2( x+v.x,y+v.y )
	End
	Operator+:Vec2( s:T )
		Return New Vec2( x+s,y+s )
	End
	Operator-:Vec2( v:Vec2 )
		Return New Vec2( x-v.x,y-v.y )
	End
	Operator-:Vec2( s:T )
		Return New Vec2( x-s,y-s )
	End
	Operator*:Vec2( v:Vec2 )
		Return New Vec2( x*v.x,y*v.y )
	End
	Operator*:Vec2( s:Double )
		Return New Vec2( x*s,y*s )
	End
	Operator/:Vec2( v:Vec2 )
		Return New Vec2( x/v.x,y/v.y )
	End
	Operator/:Vec2( s:Double )
		Return New Vec2( x/s,y/s )
	End
	Method Dot:T( v:Vec2 )
		Return x*v.x+y*v.y
	End
	Property Length:Double()
		Return Sqrt( x*x+y*y )
	End
	Method Distance:Double( v:Vec2 )
		Return (v-Self).Length
	End
	Method Normalize:Vec2()
		Return Self/Length
	End
	Method Blend:Vec2( v:Vec2,alpha:Double )
		Return New Vec2( (v.x-x)*alpha+x,(v.y-y)*alpha+y )
	End
	Property Normal:Vec2()
		Return New Vec2( -y,x )
	End
End
