Alias IntMap<V>:Map<Int,V>
Alias FloatMap<V>:Map<Float,V>
Alias StringMap<V>:Map<String,V>

' An AVL tree, whose nodes also form a ring through the head, in the order of their keys.
Class Map<K,V>
	Field _root:Node,_head:=New Node,_count:Int

	Class Node
		Field _key:K,_value:V,_left:Node,_right:Node,_height:=1,_next:Node=Self,_previous:Node=Self
		Property Key:K()
			Return _key
		End
		Property Value:V()
			Return _value
		Setter( value:V )
			_value=value
		End
		Method _Measured:Node()
			_height=Max( _left?._height,_right?._height )+1
			Return Self
		End
		Method _RaiseLeft:Node()
			Local top:=_left
			_left=top._right
			top._right=_Measured()
			Return top._Measured()
		End
		Method _RaiseRight:Node()
			Local top:=_right
			_right=top._left
			top._left=_Measured()
			Return top._Measured()
		End
		Property _Lean:Int()
			Return _right?._height-_left?._height
		End
		Method _Balanced:Node()
			Local lean:=_Lean
			If lean<-1
				If _left._Lean>0 _left=_left._RaiseRight()
				Return _RaiseLeft()
			Else If lean>1
				If _right._Lean<0 _right=_right._RaiseLeft()
				Return _RaiseRight()
			End
			Return _Measured()
		End
		Method _WithoutFirst:Node()
			If Not _left Return _right
			_left=_left._WithoutFirst()
			Return _Balanced()
		End
	End

	Struct Iterator
		Field _head:Node,_node:Node
		Property AtEnd:Bool()
			Return _node=_head
		End
		Property Current:Node()
			If AtEnd _Fail( "the iterator is at its end" )
			Return _node
		End
		Method Bump()
			_node=_node._next
		End
		Method All:Iterator()
			Return Self
		End
	End

	Struct KeyIterator
		Field _head:Node,_node:Node
		Property AtEnd:Bool()
			Return _node=_head
		End
		Property Current:K()
			If AtEnd _Fail( "the iterator is at its end" )
			Return _node._key
		End
		Method Bump()
			_node=_node._next
		End
		Method All:KeyIterator()
			Return Self
		End
	End

	Struct ValueIterator
		Field _head:Node,_node:Node
		Property AtEnd:Bool()
			Return _node=_head
		End
		Property Current:V()
			If AtEnd _Fail( "the iterator is at its end" )
			Return _node._value
		End
		Method Bump()
			_node=_node._next
		End
		Method All:ValueIterator()
			Return Self
		End
	End

	Method _Start<I>:I()
		Local start:I
		start._head=_head
		start._node=_head._next
		Return start
	End
	Method All:Iterator()
		Return _Start<Iterator>()
	End
	Property Keys:KeyIterator()
		Return _Start<KeyIterator>()
	End
	Property Values:ValueIterator()
		Return _Start<ValueIterator>()
	End
	Property Empty:Bool()
		Return _count=0
	End
	Method Count:Int()
		Return _count
	End
	Method Clear()
		_root=Null
		_head=New Node
		_count=0
	End
	Method Copy:Map()
		Local copy:=New Map
		For Local node:=Eachin Self
			copy.Set( node._key,node._value )
		Next
		Return copy
	End
	Method _Find:Node( key:K )
		Local node:=_root
		While node
			Local order:=key<=>node._key
			If order=0 Exit
			node=order<0 ? node._left Else node._right
		End
		Return node
	End
	' `above` is the node with the least key that is greater than all in the tree.
	Method _Insert:Node( tree:Node,above:Node,node:Node )
		If Not tree
			node._next=above
			node._previous=above._previous
			above._previous._next=node
			above._previous=node
			Return node
		Else If (node._key<=>tree._key)<0
			tree._left=_Insert( tree._left,tree,node )
		Else
			tree._right=_Insert( tree._right,above,node )
		End
		Return tree._Balanced()
	End
	Method _Delete:Node( tree:Node,node:Node )
		If tree=node
			If Not node._right Return node._left
			tree=node._next
			tree._right=node._right._WithoutFirst()
			tree._left=node._left
		Else If (node._key<=>tree._key)<0
			tree._left=_Delete( tree._left,node )
		Else
			tree._right=_Delete( tree._right,node )
		End
		Return tree._Balanced()
	End
	Method Contains:Bool( key:K )
		Return _Find( key )
	End
	Operator[]:V( key:K )
		Return _Find( key )?._value
	End
	Operator[]=( key:K,value:V )
		Set( key,value )
	End
	Method Get:V( key:K )
		Return Self[key]
	End
	Method _AddNew:Bool( key:K,value:V )
		Local node:=New Node
		node._key=key
		node._value=value
		_root=_Insert( _root,_head,node )
		_count+=1
		Return True
	End
	Method Set:Bool( key:K,value:V )
		Return Not Update( key,value ) And _AddNew( key,value )
	End
	Method Add:Bool( key:K,value:V )
		Return Not Contains( key ) And _AddNew( key,value )
	End
	Method Update:Bool( key:K,value:V )
		Local node:=_Find( key )
		node?._value=value
		Return node
	End
	Method Remove:Bool( key:K )
		Local node:=_Find( key )
		If Not node Return False
		_root=_Delete( _root,node )
		node._previous._next=node._next
		node._next._previous=node._previous
		_count-=1
		Return True
	End
End

