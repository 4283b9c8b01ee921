' One loop, with overloaded operators and without.
#Import "<std>"

Struct Vec2
	Field x:Float,y:Float
	Method New( x:Float,y:Float )
		Self.x=x
		Self.y=y
	End
	Operator+:Vec2( v:Vec2 )
		Return New Vec2( x+v.x,y+v.y )
	End
	Operator*:Vec2( s:Float )
		Return New Vec2( x*s,y*s )
	End
End

Function Overloaded:Float( steps:Int,dt:Float )
	Local position:=New Vec2( 1,0 ),velocity:=New Vec2( 0,0.5 )
	For Local i:=1 To steps
		velocity=velocity+position*-dt
		position=position+velocity*dt
	Next
	Return position.x+position.y
End

Function ByHand:Float( steps:Int,dt:Float )
	Local x:=1.0,y:=0.0,vx:=0.0,vy:=0.5
	For Local i:=1 To steps
		vx=vx+x*-dt
		vy=vy+y*-dt
		x=x+vx*dt
		y=y+vy*dt
	Next
	Return x+y
End

' The library's vectors multiply by a Double, so their twin by hand does too.
Function OverloadedStd:Float( steps:Int,dt:Float )
	Local position:=New std.geom.Vec2f( 1,0 ),velocity:=New std.geom.Vec2f( 0,0.5 )
	For Local i:=1 To steps
		velocity=velocity+position*-dt
		position=position+velocity*dt
	Next
	Return position.x+position.y
End

Function ByHandWide:Float( steps:Int,dt:Float )
	Local x:=1.0,y:=0.0,vx:=0.0,vy:=0.5
	For Local i:=1 To steps
		vx=vx+Float( x*Double( -dt ) )
		vy=vy+Float( y*Double( -dt ) )
		x=x+Float( vx*Double( dt ) )
		y=y+Float( vy*Double( dt ) )
	Next
	Return x+y
End
