' Random changes to maps of each kind of key, and to an array that says what they should hold.
#Import "<std>"
Using std..

Global seed:=1

Function Roll:Int( n:Int )
	seed=(seed*1237+7919) Mod 1000003
	Return seed Mod n
End

' `keys` ascends. The map is walked once in about `period` changes.
Function Mistakes<K>:Int( keys:K[],period:Int )
	Local map:=New Map<K,Int>,model:=New Int[keys.Length],mistakes:=0,count:=0
	For Local change:=1 To 1500
		Local at:=Roll( keys.Length )
		If map[keys[at]]<>model[at] Or map.Contains( keys[at] )<>(model[at]<>0) mistakes+=1
		If Roll( 3 )
			If map.Set( keys[at],change ) count+=1
			model[at]=change
		Else
			If map.Remove( keys[at] ) count-=1
			model[at]=0
		End
		If Roll( period ) Continue
		Local walk:=map.All()
		For Local i:=0 Until keys.Length
			If Not model[i] Continue
			If walk.Current.Key<>keys[i] Or walk.Current.Value<>model[i] mistakes+=1
			walk.Bump()
		Next
		If Not walk.AtEnd Or map.Count()<>count mistakes+=1
	Next
	Return mistakes
End

Function Main()
	Local longs:=New Long[150],bytes:=New Byte[150],texts:=New String[150],floats:=New Float[150]
	For Local i:=0 Until 150
		longs[i]=Long( i-75 ) Shl 30
		bytes[i]=i-75
		texts[i]="k".Dup( i/50*100 )+(1000+i)
		floats[i]=i
	Next
	For Local period:=Eachin New Int[]( 4,200 )
		Print Mistakes( longs,period )+" "+Mistakes( bytes,period )+" "+Mistakes( texts,period )+" "+Mistakes( floats,period )
	Next

	' A walk meets the keys that are added ahead of it, and survives the removal of its own.
	Local map:=New IntMap<Int>,seen:=""
	map[10]=0
	For Local node:=Eachin map
		seen+=" "+node.Key
		map[-node.Key]=0
		If node.Key<40 map[node.Key+10]=0
		map.Remove( node.Key )
	Next
	Print "met"+seen
End
