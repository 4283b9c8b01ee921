' Overloaded vector operators: a mass on a spring.
#Import "<std>"
Using std..

Function Run:Int( steps:Int,dt:Double )
	Local position:=New Vec2<Double>( 1,0 ),velocity:=New Vec2<Double>( 0,0.5 ),crossings:=0
	For Local i:=1 To steps
		velocity=velocity+position*-dt
		position=position+velocity*dt
		If position.x>position.y crossings+=1
	Next
	Return crossings
End

Function Main()
	Print Run( 1000000,0.015625 )
End
