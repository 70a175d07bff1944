import { base, get, post } from 'trieway'
import { ListQuery } from './_controllers/query.js'
import { SignIn } from './_controllers/Session.js'

export default [
  base('./_controllers'),
  get('/', 'Posts#index', { query: ListQuery }),
  get('/posts/{slug}', 'Posts#show'),
  get('/search', 'Posts#search', { query: ListQuery }),
  get('/archive', 'Posts#months'),
  get('/archive/{year=Year}/{month?=Month}', 'Posts#archive', { query: ListQuery }),
  get('/feed.xml', 'Posts#feed'),
  get('/sign-in', 'Session#form'),
  post('/sign-in', 'Session#signIn', { form: SignIn }),
  post('/sign-out', 'Session#signOut'),
]
