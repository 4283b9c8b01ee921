Namespace std.geom

Alias Vec3f:Vec3<Float>

' A vector of three numbers. Its operators work on each component.
Struct Vec3<T>
	Field x:T,y:T,z:T

	Method New()
	End
	Method New( all:T )
		x=all;y=all;z=all
	End
	Method New( x:T,y:T,z:T )
		Self.x=x;Self.y=y;Self.z=z
	End
	Method New( xy:Vec2<T>,z:T )
		XY=xy;Self.z=z
	End

	Method New( x:T,yz:Vec2<T> )
		Self.x=x;YZ=yz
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
	Property Z:T()
		Return z
	Setter( value:T )
		z=value
	End
	Operator To<C>:Vec3<C>()
		Return New Vec3<C>( x,y,z )
	End
	Operator To:String()
		Return "Vec3("+x+","+y+","+z+")"
	End
	Operator-:Vec3()
		Return New Vec3( -x,-y,-z )
	End
	Operator+:Vec3( v:Vec3 )
		Return New Vec3( x+v.x,y+v.y,z+v.z )
	End
	Operator+:Vec3( s:T )
		Return New Vec3( x+s,y+s,z+s )
	End
	Operator-:Vec3( v:Vec3 )
		Return New Vec3( x-v.x,y-v.y,z-v.z )
	End
	Operator-:Vec3( s:T )
		Return New Vec3( x-s,y-s,z-s )
	End
	Operator*:Vec3( v:Vec3 )
		Return New Vec3( x*v.x,y*v.y,z*v.z )
	End
	Operator*:Vec3( s:Double )
		Return New Vec3( x*s,y*s,z*s )
	End
	Operator/:Vec3( v:Vec3 )
		Return New Vec3( x/v.x,y/v.y,z/v.z )
	End
	Operator/:Vec3( s:Double )
		Return New Vec3( x/s,y/s,z/s )
	End
	Method Dot:T( v:Vec3 )
		Return x*v.x+y*v.y+z*v.z
	End
	Property Length:Double()
		Return Sqrt( x*x+y*y+z*z )
	End
	Method Distance:Double( v:Vec3 )
		Return (v-Self).Length
	End
	Method Normalize:Vec3()
		Return Self/Length
	End
	Method Blend:Vec3( v:Vec3,alpha:Double )
		Return New Vec3( (v.x-x)*alpha+x,(v.y-y)*alpha+y,(v.z-z)*alpha+z )
	End
	Method Cross:Vec3( v:Vec3 )
		Return New Vec3( y*v.z-z*v.y,z*v.x-x*v.z,x*v.y-y*v.x )
	End
	Property Pitch:Double()
		Return -ATan2( y,Sqrt( x*x+z*z ) )
	End

	Property Yaw:Double()
		Return -ATan2( x,z )
	End

	Property XY:Vec2<T>()
		Return New Vec2<T>( x,y )
	Setter( value:Vec2<T> )
		x=value.x;y=value.y
	End
	Property YZ:Vec2<T>()
		Return New Vec2<T>( y,z )
	Setter( value:Vec2<T> )
		y=value.x;z=value.y
	End
	Property XZ:Vec2<T>()
		Return New Vec2<T>( x,z )
	Setter( value:Vec2<T> )
		x=value.x;z=value.y
	End
End
